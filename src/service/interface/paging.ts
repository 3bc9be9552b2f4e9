export interface PageRequest {
  /** From 1 to 200. Default: 50. */
  readonly first?: number;
  /** The `endCursor` of the page before. */
  readonly after?: string;
}

export interface Page<T> {
  readonly items: readonly T[];
  /** Absent from an empty page. */
  readonly endCursor?: string;
  readonly hasNextPage: boolean;
}
