<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { Rule } from '../../shared/grammar/rule.js';
  import { InputError } from '../../shared/input/error.js';
  import { TRANSFORM_CLASSES, type TransformClass } from '../../shared/match/classes.js';
  import { Shape } from '../../shared/shape/shape.js';
  import Board from '../canvas/Board.svelte';
  import { PENS } from '../canvas/paint.js';
  import { sketchOf } from '../canvas/sketch.js';
  import { HOME } from '../canvas/view.js';
  import { LINE } from '../tools/kit.js';
  import type { Edit } from '../tools/tool.js';
  import Toolbar from './Toolbar.svelte';

  let { draft, onsave, onclose }: { draft: Rule; onsave: (rule: Rule) => void; onclose: () => void } = $props();

  const CLASS_NAMES: Record<TransformClass, string> = {
    translation: 'Moved only',
    isometry: 'Moved, turned or mirrored',
    similarity: 'At any size and angle',
    affine: 'Also stretched or sheared',
    projective: 'Also in perspective',
    topology: 'Any figure joined up alike',
  };

  const start = untrack(() => draft);
  let name = $state(start.name);
  let under = $state(start.under);
  let convex = $state(start.toJSON().convex ?? false);
  let problem = $state('');
  let left = $state.raw(start.left);
  let right = $state.raw(start.right);
  let camera = $state.raw(HOME);
  let tool = $state.raw(LINE);
  let dialog: HTMLDialogElement;
  let board: Board;

  const edited = (shape: Shape, { erase = [], draw = [] }: Edit): Shape =>
    shape.difference(Shape.of(erase)).sum(Shape.of(draw));

  onMount(() => {
    dialog.showModal();
    // Not the name field, where the keys of the tools would be typed.
    dialog.focus();
    board.fit(left.sum(right));
  });

  function save(event: SubmitEvent): void {
    event.preventDefault();
    const sides = { left: left.toJSON(), right: right.toJSON() };
    const topology = under === 'topology' && { convex, crossings: start.toJSON().crossings };
    try {
      onsave(Rule.fromJSON({ name: name.trim() || start.name, ...sides, under, ...topology }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem = error.message;
    }
  }

  /** Escape also ends a line, so it must not throw a drawing away. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Escape' && !left.sum(right).isEmpty) event.preventDefault();
  }
</script>

<dialog class="floating" aria-label="New rule" tabindex="-1" bind:this={dialog} {onclose} {onkeydown}>
  <form onsubmit={save}>
    <header class="row">
      <h2>New rule</h2>
      <Toolbar current={tool} onchoose={(chosen) => (tool = chosen)} />
      <button type="button" disabled={left.isEmpty} onclick={() => (right = right.sum(left))}>
        Copy left to right
      </button>
    </header>
    <div class="sides">
      <p><b>Left</b> <span class="muted">what to look for</span></p>
      <p class="second"><b>Right</b> <span class="muted">what takes its place</span></p>
      <div class="side">
        <Board
          bind:this={board}
          name="Left side"
          shape={left}
          bind:camera
          createTool={tool.create}
          onedit={(edit) => (left = edited(left, edit))}
        />
      </div>
      <span class="arrow muted" aria-hidden="true">→</span>
      <div class="side">
        <Board
          name="Right side"
          shape={right}
          bind:camera
          createTool={tool.create}
          onedit={(edit) => (right = edited(right, edit))}
          under={[{ sketch: sketchOf(left), pen: PENS.ghost }]}
        />
      </div>
    </div>
    {#if problem}<p role="alert">This rule cannot be added: {problem}.</p>{/if}
    <footer class="row">
      <label class="row">Name <input type="text" maxlength="200" bind:value={name} /></label>
      <label class="row">
        Matches
        <select bind:value={under}>
          {#each TRANSFORM_CLASSES as value (value)}<option {value}>{CLASS_NAMES[value]} ({value})</option>{/each}
        </select>
      </label>
      {#if under === 'topology'}<label class="row"><input type="checkbox" bind:checked={convex} /> Convex</label>{/if}
      <button type="button" class="cancel" onclick={onclose}>Cancel</button>
      <button class="primary" disabled={left.isEmpty && right.isEmpty}>Add rule</button>
    </footer>
  </form>
</dialog>

<style>
  dialog {
    width: min(960px, 96vw);
    padding: 16px 20px 20px;
    outline: none;
    color: inherit;
  }

  dialog::backdrop {
    background: #10151c80;
  }

  form {
    display: grid;
    gap: 14px;
  }

  header {
    display: grid;
    grid-template-columns: 1fr auto 1fr;
  }

  header > button {
    justify-self: end;
  }

  .sides {
    display: grid;
    grid-template-columns: 1fr 36px 1fr;
    align-items: center;
    row-gap: 6px;
  }

  .second {
    grid-column: 3;
  }

  .side {
    position: relative;
    height: min(400px, 55vh);
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--paper);
  }

  .arrow {
    font-size: 20px;
    text-align: center;
  }

  footer {
    flex-wrap: wrap;
  }

  footer label {
    margin-right: 8px;
  }

  [role='alert'] {
    color: var(--going);
  }

  .cancel {
    margin-left: auto;
  }
</style>
