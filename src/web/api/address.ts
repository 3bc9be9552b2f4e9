/** The part of the address after `#`, which no server or proxy ever sees: a project's id, a token or an invitation. */
import { Cell } from './cell';

const TOKEN_KEY = 'slackline.token';

export const address = new Cell(new URLSearchParams());
export const token = new Cell(localStorage.getItem(TOKEN_KEY));

/** True from the opening of a sign-in link until the first list of projects has been seen. */
export const justSignedIn = new Cell(false);

export function signIn(secret: string | null): void {
  if (secret === null) localStorage.removeItem(TOKEN_KEY);
  else localStorage.setItem(TOKEN_KEY, secret);
  token.set(secret);
}

export function hashOf(params: Record<string, string>): string {
  return `#${new URLSearchParams(params)}`;
}

export function linkTo(params: Record<string, string>): string {
  return new URL(`./${hashOf(params)}`, location.href).href;
}

export function openProject(project: string, { replace = false } = {}): void {
  location[replace ? 'replace' : 'assign'](hashOf({ project }));
}

/** Takes a token out of the address at once, so that it is not copied or bookmarked with it. */
export function followAddress(): void {
  const read = () => {
    const params = new URLSearchParams(location.hash.slice(1));
    const secret = params.get('token');
    if (secret) {
      params.delete('token');
      history.replaceState(null, '', params.size > 0 ? `#${params}` : location.pathname);
      justSignedIn.set(params.size === 0);
      signIn(secret);
    }
    address.set(params);
  };
  read();
  addEventListener('hashchange', read);
}
