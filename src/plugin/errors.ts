import { TimeLimitError } from './time-limit.js';

/** A plugin is missing, threw, or broke the contract. The message names it. */
export class PluginError extends Error {
  override readonly name = 'PluginError';

  /** @param plugin The plugin's name, or where it was loaded from if it never gave one. */
  constructor(
    readonly plugin: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Plugins may throw anything, even a value that cannot be turned into text. */
export function messageOf(thrown: unknown): string {
  try {
    return thrown instanceof Error ? thrown.message : String(thrown);
  } catch {
    return 'a value that is not an error';
  }
}

/** Runs a plugin's own code, and blames the plugin for whatever that throws. */
export function blaming<T>(plugin: string, method: string, run: () => T): T {
  try {
    return run();
  } catch (cause) {
    if (cause instanceof PluginError) throw cause;
    throw new PluginError(
      plugin,
      `plugin "${plugin}" ${cause instanceof TimeLimitError ? 'hung' : 'threw'} in ${method}: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** Runs a plugin's `check` or `validate`. A forgotten `async` or a Boolean must never pass for a verdict. */
export function verdictOf(plugin: string, method: string, run: () => unknown): string | undefined {
  const verdict = blaming(plugin, method, run);
  if (verdict === undefined || typeof verdict === 'string') return verdict;
  throw new PluginError(
    plugin,
    `plugin "${plugin}": ${method} must return a sentence that says what is wrong, or undefined, not ${messageOf(verdict)}`,
  );
}
