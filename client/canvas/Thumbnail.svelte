<script lang="ts">
  import type { Shape } from '../../shared/shape/shape.js';
  import { sketchOf } from './sketch.js';
  import { HOME, View } from './view.js';

  /** `frame` sets the scale, so that the two sides of a rule line up. */
  let { shape, frame }: { shape: Shape; frame: Shape } = $props();

  const [WIDTH, HEIGHT] = [96, 72];
  const view = $derived(new View(new View(HOME, WIDTH, HEIGHT).fitted(frame, 0.78), WIDTH, HEIGHT));
  const sketch = $derived(sketchOf(shape));
  const path = $derived(sketch.lines.map(([from, to]) => `M${view.toScreen(from)}L${view.toScreen(to)}`).join(''));
</script>

<svg viewBox="0 0 {WIDTH} {HEIGHT}" aria-hidden="true">
  {#each sketch.faces as { rings, opacity, isSolid }, i (i)}
    <path
      class="face"
      class:solid={isSolid}
      fill-opacity={opacity}
      d={rings.map((ring) => `M${ring.map((at) => view.toScreen(at)).join('L')}Z`).join('')}
    />
  {/each}
  <path d={path} />
  {#each sketch.points as { at, label }, i (i)}
    {@const [x, y] = view.toScreen(at)}
    <circle cx={x} cy={y} r="2" />
    <text x={x + 4} y={y + (y < 14 ? 10 : -2)}>{label}</text>
  {/each}
</svg>

<style>
  svg {
    flex: 1;
    min-width: 0;
    border-radius: 6px;
    background: var(--paper);
    fill: var(--label);
    font-size: 9px;
  }

  path {
    stroke: var(--ink);
    stroke-width: 1.25;
    stroke-linecap: round;
  }

  .face {
    fill: var(--plane);
    fill-rule: evenodd;
    stroke: var(--plane);
    stroke-width: 0.75;
  }

  .solid {
    fill: var(--solid);
    stroke: var(--solid);
  }
</style>
