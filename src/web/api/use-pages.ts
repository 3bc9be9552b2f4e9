import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';

interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly endCursor: string | null; readonly hasNextPage: boolean };
}

/** A list that the API gives page by page. `more` is there while there is more. */
export function usePages<Node>(key: readonly unknown[], pageAfter: (after: string | null) => Promise<Page<Node>>) {
  const { data, error, hasNextPage, fetchNextPage } = useInfiniteQuery({
    queryKey: key,
    queryFn: ({ pageParam }) => pageAfter(pageParam),
    initialPageParam: null as string | null,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : null),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: true,
  });
  return {
    nodes: data?.pages.flatMap(({ nodes }) => nodes),
    error,
    more: hasNextPage ? () => void fetchNextPage() : undefined,
  };
}
