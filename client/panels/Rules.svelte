<script lang="ts">
  import { Rule } from '../../shared/grammar/rule.js';
  import { count } from '../../shared/input/error.js';
  import { Shape } from '../../shared/shape/shape.js';
  import Thumbnail from '../canvas/Thumbnail.svelte';
  import type { SearchResult } from '../search/messages.js';
  import type { Matching } from './matching.svelte.js';
  import type { Session } from './session.svelte.js';

  interface Props {
    session: Session;
    matching: Matching;
    onselect: (id: string | undefined) => void;
    ondraft: (rule: Rule) => void;
  }

  let { session, matching, onselect, ondraft }: Props = $props();

  const nextName = $derived(`Rule ${session.rules.size + 1}`);

  function summary(result: SearchResult | undefined): string {
    if (!result) return 'searching…';
    if (result.problem) return 'not counted';
    if (!result.isComplete) return `over ${result.count} matches`;
    return result.count === 0 ? 'no match' : count(result.count, 'match', 'matches');
  }
</script>

<aside aria-label="Rules">
  <header class="row">
    <h2>Rules</h2>
    {#if session.canEdit}<button onclick={() => ondraft(new Rule(nextName, Shape.EMPTY, Shape.EMPTY))}>
        New rule
      </button>{/if}
  </header>
  {#if session.rules.size === 0}
    <p class="muted">
      No rules yet. A rule looks for a shape and puts another in its place, even where nobody drew the first.
    </p>
  {/if}
  <ul>
    {#each session.rules as [id, rule] (id)}
      {@const frame = rule.left.sum(rule.right)}
      {@const isActive = matching.active === id}
      <li class:active={isActive}>
        <button class="plain card" aria-pressed={isActive} onclick={() => onselect(isActive ? undefined : id)}>
          <span class="row title">
            <b class="clipped">{rule.name || 'Unnamed'}</b>
            <span class="muted">{summary(matching.results.get(id))}</span>
          </span>
          <span class="row">
            <Thumbnail shape={rule.left} {frame} />
            <span class="muted" aria-hidden="true">→</span>
            <Thumbnail shape={rule.right} {frame} />
          </span>
        </button>
        {#if isActive}
          <div class="row title more">
            <span class="muted clipped">{rule.under}{rule.isParametric ? ', parametric' : ''}</span>
            {#if session.canEdit && !rule.isParametric}
              <button class="plain" onclick={() => ondraft(Rule.fromJSON({ ...rule.toJSON(), name: nextName }))}>
                Edit a copy
              </button>
            {/if}
          </div>
        {/if}
      </li>
    {/each}
  </ul>
</aside>

<style>
  aside {
    display: flex;
    flex-direction: column;
    gap: 12px;
    min-height: 0;
    padding: 12px 14px;
    overflow-y: auto;
    border-left: 1px solid var(--border);
    background: var(--panel);
  }

  header,
  .title {
    justify-content: space-between;
  }

  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    border: 1px solid var(--border);
    border-radius: 9px;
  }

  .active {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }

  .card {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    width: 100%;
    padding: 9px 10px 10px;
  }

  .more {
    padding: 0 3px 4px 11px;
    font-size: 13px;
  }

  .more button {
    color: var(--accent);
  }
</style>
