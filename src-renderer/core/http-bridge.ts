import { v7 as uuidv7 } from 'uuid';
import type { AppEvent, Bridge, Reply, Topic } from '../../src-shared/operations/table';

const ALL_TOPICS: Topic[] = ['settings', 'accounts', 'profiles', 'records', 'views', 'drafts', 'extensions', 'log'];

/** The connection to the core when the app runs in a browser. */
export function httpBridge(): Bridge {
  // The secret is in a cookie by now, and need not stay in the address bar.
  history.replaceState(null, '', `/${location.hash}`);
  // A page that came over a network without TLS is not given this.
  crypto.randomUUID ??= () => uuidv7() as ReturnType<Crypto['randomUUID']>;
  const client = crypto.randomUUID();
  const listeners = new Set<(event: AppEvent) => void>();
  const emit = (event: AppEvent): void => listeners.forEach((listener) => listener(event));

  let interrupted = false;
  const connect = (): EventSource => {
    const source = new EventSource(`/app/events?client=${client}`);
    source.onmessage = ({ data }: MessageEvent<string>) => emit(JSON.parse(data) as AppEvent);
    source.onerror = () => (interrupted = true);
    source.onopen = () => {
      if (interrupted) for (const changed of ALL_TOPICS) emit({ changed });
    };
    return source;
  };
  let events = connect();

  return {
    listen: (listener) => void listeners.add(listener),
    async call(name, input) {
      try {
        const request = {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(input),
        };
        const response = await fetch(`/app/call/${name}?client=${client}`, request);
        // A server refuses the stream until there is a sign-in, and the browser does not ask again by itself.
        if (response.ok && events.readyState === EventSource.CLOSED) events = connect();
        return (await response.json()) as Reply;
      } catch {
        const message = 'Fieldstone is not answering. Start it again, and open the address that it prints.';
        return { error: { code: 'unreachable', message, details: [] } };
      }
    },
  };
}
