<script lang="ts">
  import { parseLink, type Address } from './connection/api.js';
  import { joinRoom, type Room } from './connection/room.js';
  import { authorKey } from './panels/memory.js';
  import Start from './panels/Start.svelte';
  import Studio from './panels/Studio.svelte';

  let href = $state(location.href);
  let joined = $state.raw<{ room: Room; address: Address }>();
  let problem = $state('');

  const isRoom = $derived(new URL(href).pathname.startsWith('/r/'));

  async function join(link: string): Promise<{ room: Room; address: Address }> {
    if (!new URL(link).hash) throw new Error('the link lacks the part after “#”. Ask for the whole link');
    const address = parseLink(link);
    return { address, room: await joinRoom(address, { key: authorKey() }) };
  }

  $effect(() => {
    [joined, problem] = [undefined, ''];
    if (!isRoom) return;
    const link = href;
    const joining = join(link);
    joining.then(
      (result) => link === href && (joined = result),
      (error: Error) => link === href && (problem = `This room could not be opened: ${error.message}.`),
    );
    return () =>
      void joining.then(
        ({ room }) => room.close(),
        () => undefined,
      );
  });

  function open(link: string): void {
    history.pushState(null, '', link);
    href = link;
  }
</script>

<svelte:window onpopstate={() => (href = location.href)} />

{#if joined}
  {#key joined}<Studio {...joined} />{/key}
{:else if isRoom && !problem}
  <p class="muted" role="status">Opening the room…</p>
{:else}
  <Start {problem} onopen={open} />
{/if}

<style>
  p {
    padding-top: 42dvh;
    text-align: center;
  }
</style>
