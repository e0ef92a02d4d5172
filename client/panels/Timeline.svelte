<script lang="ts">
  import type { Event } from '../../shared/history/event.js';
  import { isRecord } from '../../shared/input/validate.js';
  import type { Session } from './session.svelte.js';

  /** `at` is the event on show, or nothing while the room is shown live. */
  let { session, at = $bindable() }: { session: Session; at: number | undefined } = $props();

  const seq = $derived(at ?? session.seq);
  let event = $state.raw<Event>();

  $effect(() => {
    const wanted = seq;
    void session.room.events(wanted, wanted).then(([found]) => wanted === seq && (event = found));
  });

  function describe({ id, op, reason }: Event): string {
    if (reason !== undefined || !isRecord(op)) return `Rejected: ${reason}`;
    const rule = session.rules.get(typeof op.rule === 'string' ? op.rule : id)?.name || 'a rule';
    if (op.type === 'define') return `Added ${rule}`;
    if (op.rule !== undefined) return `Applied ${rule}`;
    return op.erase && op.draw ? 'Redrew' : op.erase ? 'Erased' : 'Drew';
  }

  const scrub = (to: number): void => void (at = to >= session.seq ? undefined : to);
</script>

<footer class="row">
  <label for="history">History</label>
  <input
    id="history"
    type="range"
    min="0"
    max={session.seq}
    disabled={session.seq === 0}
    bind:value={() => seq, scrub}
  />
  <span class="position">{seq} of {session.seq}</span>
  <span class="muted clipped what" title={event && `${describe(event)}, ${new Date(event.time).toLocaleString()}`}>
    {event ? describe(event) : 'The empty shape'}
  </span>
  <button class:primary={at !== undefined} disabled={at === undefined} onclick={() => (at = undefined)}>
    {at === undefined ? 'Live' : 'Back to live'}
  </button>
</footer>

<style>
  footer {
    gap: 14px;
    padding: 8px 14px;
    border-top: 1px solid var(--border);
    background: var(--panel);
  }

  label {
    font-weight: 600;
  }

  input {
    flex: 1;
    min-width: 80px;
    accent-color: var(--accent);
  }

  .position {
    min-width: 64px;
    font-variant-numeric: tabular-nums;
    text-align: right;
    white-space: nowrap;
  }

  .what {
    width: min(200px, 20vw);
  }

  button {
    width: 112px;
  }
</style>
