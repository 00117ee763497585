import {
  keepPreviousData,
  QueryClient,
  type QueryFilters,
  useMutation,
  type UseMutationResult,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import type { InputOf, OperationName, OutputOf, Topic } from '../../src-shared/operations/table';
import { toastError } from '../parts/toast';
import { call, onAppEvent } from './call';

// The core is on this machine: having no network is no reason to pause, and a refusal is no reason to retry.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false },
    mutations: { networkMode: 'always' },
  },
});

const OF_RECORDS = [
  'records.',
  'units.',
  'design.',
  'imports.',
  'review.',
  'map.',
  'tenure.',
  'documents.',
  'additions.',
  'sync.status',
  'sync.summary',
  'sync.conflict',
];

/** The operations whose results go out of date with each topic, by the start of their names. */
const STALE_AFTER: Record<Exclude<Topic, 'workspace'>, string[]> = {
  settings: ['app.', 'serving.', 'backups.'],
  accounts: ['app.', 'users.', 'roles.', 'tokens.', 'audit.', 'security.get', 'sync.'],
  profiles: ['profiles.', 'extensions.', 'drafts.', ...OF_RECORDS],
  records: OF_RECORDS,
  views: ['views.', 'mappings.'],
  drafts: ['drafts.'],
  extensions: ['extensions.', 'sync.status'],
  webhooks: ['webhooks.'],
  log: ['log.', 'backups.damage'],
};

onAppEvent((event) => {
  if (!('changed' in event)) return;
  if (event.changed === 'workspace') {
    // Nothing on the page belongs to the new workspace.
    history.replaceState(null, '', '#/');
    return location.reload();
  }
  const prefixes = STALE_AFTER[event.changed];
  const stale: QueryFilters = {
    predicate: ({ queryKey }) => prefixes.some((prefix) => String(queryKey[0]).startsWith(prefix)),
  };
  // A first fetch that is under way would otherwise pass for a fresh one.
  void queryClient.cancelQueries(stale).then(() => queryClient.invalidateQueries(stale));
});

interface ReadOptions {
  enabled?: boolean;
  /** Shows the last result while one for new input loads. */
  keepPrevious?: boolean;
}

/** The result of an operation that only reads, kept current. */
export function useRead<N extends OperationName>(
  name: N,
  input: InputOf<N>,
  options: ReadOptions = {},
): UseQueryResult<OutputOf<N>> {
  return useQuery<unknown>({
    queryKey: [name, input],
    queryFn: () => call(name, input),
    enabled: options.enabled,
    placeholderData: options.keepPrevious ? keepPreviousData : undefined,
  }) as UseQueryResult<OutputOf<N>>;
}

interface ActOptions<N extends OperationName> {
  onDone?(result: OutputOf<N>, input: InputOf<N>): void;
  /** The caller shows `error` itself, so no toast is needed. */
  inline?: boolean;
}

/** An operation that a user sets off. */
export function useAct<N extends OperationName>(
  name: N,
  options: ActOptions<N> = {},
): UseMutationResult<OutputOf<N>, Error, InputOf<N>> {
  return useMutation<OutputOf<N>, Error, InputOf<N>>({
    mutationFn: (input) => call(name, input),
    onSuccess: (result, input) => options.onDone?.(result, input),
    onError: options.inline ? undefined : (error) => toastError(error),
  });
}
