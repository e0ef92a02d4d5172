<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import { ShapeGraph } from '../../shared/match/shape-graph.js';
  import { Point } from '../../shared/shape/point.js';
  import { Shape } from '../../shared/shape/shape.js';
  import type { Vec } from '../../shared/shape/vec.js';
  import type { Edit, Preview, Surface, Tool } from '../tools/tool.js';
  import LabelInput from './LabelInput.svelte';
  import { Painter, PENS, type Layer } from './paint.js';
  import { Pointer } from './pointing.js';
  import { facesOf, sketchOf } from './sketch.js';
  import { View, type Camera, type XY } from './view.js';

  interface Props {
    name: string;
    shape: Shape;
    camera: Camera;
    createTool: (surface: Surface) => Tool | undefined;
    onedit: (edit: Edit) => void;
    onhover?: (at: XY | undefined) => void;
    /** Painted under the shape, and over it. */
    under?: readonly Layer[];
    over?: readonly Layer[];
    children?: Snippet<[View]>;
  }

  let {
    name,
    shape,
    camera = $bindable(),
    createTool,
    onedit,
    onhover,
    under = [],
    over = [],
    children,
  }: Props = $props();

  let canvas: HTMLCanvasElement;
  let width = $state(0);
  let height = $state(0);
  /** On the screen, while the pointer is over the board. */
  let hover = $state.raw<XY>();
  let drag = $state.raw<{ pointerId: number; pans: boolean }>();
  let labelAt = $state.raw<Vec>();
  /** Tools are not reactive, so this counts what they have been told. */
  let turns = $state(0);

  const isDark = new MediaQuery('prefers-color-scheme: dark');
  const follower = new ShapeGraph(Shape.EMPTY);
  const view = $derived(new View(camera, width, height));
  const tool = $derived(createTool({ edit: (edit) => onedit(edit), askLabel: (at) => (labelAt = at) }));
  const faces = $derived(facesOf(shape));
  const drawing = $derived({ ...sketchOf(graph().index.search(view.box(200))), faces });
  const preview: Preview = $derived.by(() => {
    void turns;
    return (hover && !drag?.pans && !labelAt && tool?.preview?.(pointerAt(hover))) || {};
  });

  function graph(): ShapeGraph {
    if (follower.shape !== shape) follower.moveTo(shape);
    return follower;
  }

  const pointerAt = (screen: XY): Pointer => new Pointer(view.toWorld(screen), view, graph());

  export function fit(subject = shape): void {
    camera = new View(
      untrack(() => camera),
      canvas.clientWidth,
      canvas.clientHeight,
    ).fitted(subject);
  }

  export function zoom(factor: number): void {
    camera = view.zoomed(factor);
  }

  $effect(() => {
    const context = canvas.getContext('2d');
    if (!context) return;
    void isDark.current;
    const painter = new Painter(context, view);
    const { erase = [], draw = [], marker = labelAt } = preview;
    painter.grid();
    const draft = [
      { sketch: sketchOf(erase), pen: PENS.going },
      { sketch: sketchOf(draw), pen: PENS.draft },
    ];
    for (const layer of [...under, { sketch: drawing, pen: PENS.ink }, ...over, ...draft]) painter.layer(layer);
    if (marker) painter.marker(view.toScreen(marker.floats()));
  });

  function track({ clientX, clientY }: MouseEvent): XY {
    const { left, top } = canvas.getBoundingClientRect();
    turns++;
    return (hover = [clientX - left, clientY - top]);
  }

  function onpointerdown(event: PointerEvent): void {
    if (drag || event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    drag = { pointerId: event.pointerId, pans: !tool || event.button === 1 };
    const at = track(event);
    if (!drag.pans) tool?.down?.(pointerAt(at));
  }

  function onpointermove(event: PointerEvent): void {
    if (drag && drag.pointerId !== event.pointerId) return;
    const [from, to] = [hover, track(event)];
    if (!drag?.pans) tool?.move?.(pointerAt(to));
    else if (from) camera = view.panned([to[0] - from[0], to[1] - from[1]]);
    onhover?.(view.toWorld(to));
  }

  function onpointerup(event: PointerEvent): void {
    if (drag?.pointerId !== event.pointerId) return;
    if (!drag.pans) tool?.up?.(pointerAt(track(event)));
    drag = undefined;
  }

  function onpointerleave(): void {
    hover = undefined;
    onhover?.(undefined);
  }

  function cancel(): void {
    tool?.cancel?.();
    drag = undefined;
    turns++;
  }

  /** Scrolling pans. A pinch arrives as a scroll with the control key, and zooms. */
  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 16;
    const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
    const factor = Math.exp(-Math.max(-25, Math.min(25, dy)) / 100);
    camera = event.ctrlKey || event.metaKey ? view.zoomed(factor, track(event)) : view.panned([-dx, -dy]);
  }

  function finishLabel(label: string): void {
    if (label && labelAt) onedit({ draw: [new Point(labelAt, label)] });
    labelAt = undefined;
  }
</script>

<svelte:window onkeydown={({ key }) => key === 'Escape' && cancel()} />

<div class="board" role="group" aria-label={name} bind:clientWidth={width} bind:clientHeight={height}>
  <canvas
    bind:this={canvas}
    style:cursor={drag?.pans ? 'grabbing' : (tool?.cursor ?? 'grab')}
    {onpointerdown}
    {onpointermove}
    {onpointerup}
    {onpointerleave}
    onpointercancel={cancel}
    {onwheel}
  ></canvas>
  {@render children?.(view)}
  {#if labelAt}
    {#key labelAt}<LabelInput at={view.toScreen(labelAt.floats())} ondone={finishLabel} />{/key}
  {/if}
</div>

<style>
  .board,
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    overflow: hidden;
    touch-action: none;
  }
</style>
