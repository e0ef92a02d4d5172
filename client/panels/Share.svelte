<script lang="ts">
  import { historyLines } from '../../shared/exchange/history-file.js';
  import { writeSVG } from '../../shared/exchange/svg.js';
  import { roomLink, type Address } from '../connection/api.js';
  import { keptToken } from './memory.js';
  import type { Session } from './session.svelte.js';

  let { session, address }: { session: Session; address: Address } = $props();

  const TITLES = { owner: 'Can edit, as the owner', edit: 'Can edit', view: 'Can view' };

  /** Whoever made the room has all its tokens. Anyone else can pass on the one that they came with. */
  const links = $derived.by(() => {
    const { role } = session.room;
    const roles = role !== 'view' && keptToken(address.id, 'edit') ? (['edit', 'view'] as const) : [role];
    return roles.map((it) => ({
      title: TITLES[it],
      link: roomLink({ ...address, token: keptToken(address.id, it) ?? address.token }),
    }));
  });
  let copied = $state('');

  async function copy(button: HTMLElement, link: string): Promise<void> {
    button.parentElement?.querySelector('input')?.select();
    try {
      await navigator.clipboard.writeText(link);
      copied = link;
    } catch {
      session.tell('The link is selected: copy it with the keyboard.');
    }
  }

  function download(extension: string, parts: string[]): void {
    const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: `iceray-${address.id}.${extension}` }).click();
    URL.revokeObjectURL(href);
  }
</script>

<button class="primary" popovertarget="share">Share</button>
<div id="share" class="floating" popover ontoggle={() => (copied = '')}>
  <h2>Anyone with a link can come in</h2>
  {#each links as { title, link } (link)}
    <p class="muted">{title}</p>
    <div class="row">
      <input
        type="text"
        readonly
        aria-label={title}
        value={link}
        onfocus={({ currentTarget }) => currentTarget.select()}
      />
      <button class="copy" onclick={({ currentTarget }) => copy(currentTarget, link)}>
        {copied === link ? 'Copied' : 'Copy'}
      </button>
    </div>
  {/each}
  <p class="muted">Download</p>
  <div class="row">
    <button onclick={() => download('svg', [writeSVG(session.shape).text])}>Drawing as SVG</button>
    <button onclick={async () => download('ndjson', [...historyLines(await session.room.events())])}>History</button>
  </div>
</div>

<style>
  #share {
    inset: 54px 12px auto auto;
    width: min(400px, calc(100vw - 24px));
    margin: 0;
    padding: 16px;
    color: inherit;
  }

  p {
    margin: 12px 0 4px;
  }

  input {
    flex: 1;
    min-width: 0;
  }

  .copy {
    width: 76px;
  }
</style>
