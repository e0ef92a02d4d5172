<script lang="ts">
  import { shortcutOf } from './keys.js';
  import type { Matching } from './matching.svelte.js';

  let { matching, canApply, hasKeys }: { matching: Matching; canApply: boolean; hasKeys: boolean } = $props();

  const actions: Record<string, () => void> = {
    ArrowLeft: () => matching.choose(matching.index - 1),
    ArrowRight: () => matching.choose(matching.index + 1),
    ArrowUp: () => matching.turn(-1),
    ArrowDown: () => matching.turn(1),
    Enter: () => matching.apply(),
    Escape: () => (matching.active = undefined),
  };

  function onkeydown(event: KeyboardEvent): void {
    const key = shortcutOf(event);
    // Enter still presses any button but the card of the rule itself, which has the focus after a click on it.
    const pressesButton =
      key === 'Enter' &&
      event.target instanceof Element &&
      event.target.matches('a, button:not(.card[aria-pressed=true])');
    if (!hasKeys || !key || !Object.hasOwn(actions, key) || pressesButton) return;
    event.preventDefault();
    actions[key]();
  }
</script>

<svelte:window {onkeydown} />

<section class="floating" aria-label="Matches">
  <div class="row">
    {#if matching.result?.problem}
      <p>Sorry, {matching.result.problem}.</p>
    {:else if !matching.result?.matches}
      <p class="muted">Searching…</p>
    {:else if matching.matches.length === 0}
      <p>This rule fits nowhere in the drawing.</p>
    {:else}
      <button class="plain" aria-label="Previous match" title="Previous match (←)" onclick={actions.ArrowLeft}>
        ‹
      </button>
      <span aria-live="polite">Match {matching.index + 1} of {matching.matches.length}</span>
      <button class="plain" aria-label="Next match" title="Next match (→)" onclick={actions.ArrowRight}>›</button>
      {#if matching.variants.length > 1}
        <button title="Turn or mirror the rule in this match (↑ ↓)" onclick={actions.ArrowDown}>
          Way {matching.variant + 1} of {matching.variants.length}
        </button>
      {/if}
      {#if canApply}<button class="primary" title="Or click the match, or press Enter" onclick={actions.Enter}>
          Apply
        </button>{/if}
    {/if}
    <button class="plain" title="Back to drawing (Escape)" onclick={actions.Escape}>Done</button>
  </div>
  {#if matching.result?.indeterminate && matching.matches.length > 0}
    <p class="muted">This rule could slide or turn; these are its natural places.</p>
  {/if}
</section>

<style>
  section {
    padding: 6px;
    font-variant-numeric: tabular-nums;
    text-align: center;
    white-space: nowrap;
  }

  .row {
    justify-content: center;
    gap: 6px;
  }

  p {
    padding: 2px 8px;
  }

  [aria-label$='match'] {
    width: 32px;
    font-size: 20px;
    line-height: 1;
  }
</style>
