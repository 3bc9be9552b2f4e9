import { graphql } from '../api/graphql';
import { useAsk } from '../api/session';

const Plugins = graphql(`
  query Plugins {
    plugins {
      name
      kind
      description
      onByDefault
      paramsSchema
    }
  }
`);

export const usePlugins = () => useAsk(Plugins, {});

/** `setup-times` or `defaultTime`, as words. */
export function titleOf(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[-_]/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
