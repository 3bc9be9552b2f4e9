import { ArgsType, Int } from 'type-graphql';
import type { Page, PageRequest } from '../../service/index.js';
import { field, objectType, optional } from '../fields.js';

@ArgsType()
export class PageArgs {
  @optional(() => Int, 'How many to give, from 1 to 200. Default: 50.') first?: number | null;
  @optional(() => String, 'The `endCursor` of the page before.') after?: string | null;
}

export function pageRequest({ first, after }: PageArgs): PageRequest {
  return { first: first ?? undefined, after: after ?? undefined };
}

@objectType('PageInfo', 'Where a page ends.')
export class PageInfo {
  @optional(() => String, 'Pass this as `after` for the next page. Null on an empty page.') endCursor?: string;
  @field(() => Boolean, 'Whether there is more.') hasNextPage!: boolean;
}

export function pageOf<Item, View>(
  page: Page<Item>,
  view: (item: Item) => View,
): { nodes: View[]; pageInfo: PageInfo } {
  return { nodes: page.items.map(view), pageInfo: page };
}
