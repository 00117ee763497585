import type { AppEvent, Bridge, Reply, Topic } from '../../src-shared/operations/table';

const ALL_TOPICS: Topic[] = ['settings', 'accounts', 'profiles', 'records', 'views', 'drafts', 'extensions', 'log'];

/** The connection to the core when the app runs in a browser. */
export function httpBridge(): Bridge {
  // The secret is in a cookie by now, and need not stay in the address bar.
  history.replaceState(null, '', `/${location.hash}`);
  const client = crypto.randomUUID();
  const listeners = new Set<(event: AppEvent) => void>();
  const emit = (event: AppEvent): void => listeners.forEach((listener) => listener(event));

  const events = new EventSource(`/app/events?client=${client}`);
  let interrupted = false;
  events.onmessage = ({ data }: MessageEvent<string>) => emit(JSON.parse(data) as AppEvent);
  events.onerror = () => (interrupted = true);
  events.onopen = () => {
    if (interrupted) for (const changed of ALL_TOPICS) emit({ changed });
  };

  return {
    listen: (listener) => void listeners.add(listener),
    async call(name, input) {
      try {
        const request = {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(input),
        };
        return (await (await fetch(`/app/call/${name}?client=${client}`, request)).json()) as Reply;
      } catch {
        const message = 'Fieldstone is not answering. Start it again, and open the address that it prints.';
        return { error: { code: 'unreachable', message, details: [] } };
      }
    },
  };
}
