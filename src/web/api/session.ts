import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { TadaDocumentNode } from 'gql.tada';
import { print } from 'graphql';
import { createContext, use } from 'react';
import type { Connection } from './connection';

export const ConnectionContext = createContext<Connection | undefined>(undefined);

export function useConnection(): Connection {
  return use(ConnectionContext)!;
}

interface AskOptions {
  /** The query is asked again whenever this changes. */
  readonly version?: unknown;
  readonly enabled?: boolean;
  /** Shows the last answer until the new one comes. */
  readonly keep?: boolean;
  /** Asks again this often, while the page can be seen. */
  readonly everyMs?: number;
}

export function useAsk<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  { version, enabled, keep, everyMs }: AskOptions = {},
) {
  const connection = useConnection();
  return useQuery<Data>({
    queryKey: [print(document), variables, version],
    queryFn: () => connection.request(document, variables),
    enabled,
    refetchInterval: everyMs,
    refetchOnWindowFocus: everyMs !== undefined,
    placeholderData: keep ? keepPreviousData : undefined,
  });
}
