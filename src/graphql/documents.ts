import { ApolloArmor } from '@escape.tech/graphql-armor';
import { type DocumentNode, GraphQLError, type GraphQLSchema, parse, validate, visit } from 'graphql';
import { LRUCache } from 'lru-cache';
import { costOf } from './cost.js';
import { refusal } from './errors.js';
import { MAX_ALIASES, MAX_COST, MAX_DEPTH, MAX_DIRECTIVES, MAX_REPEATS, MAX_TOKENS } from './limits.js';

const CACHED_CHARACTERS = 500_000;

const { validationRules } = new ApolloArmor({
  maxDepth: { n: MAX_DEPTH, flattenFragments: true },
  maxAliases: { n: MAX_ALIASES, allowList: [] },
  maxDirectives: { n: MAX_DIRECTIVES },
  // Its estimate knows nothing of lists or of workers.
  costLimit: { enabled: false },
}).protect();

const tooMuch = (message: string) => refusal('LIMIT_EXCEEDED', message);

/** The gate that every operation's text passes, whichever way it came, before any costly check is run on it. */
export class Documents {
  private readonly admitted = new LRUCache<string, DocumentNode>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: (_document, text) => text.length + 200,
  });

  constructor(private readonly schema: GraphQLSchema) {}

  /** Throws a `GraphQLError` if the text does not parse or is over a limit. Whether it fits the schema is not checked. */
  admit(text: string): DocumentNode {
    let document = this.admitted.get(text);
    if (document) return document;
    try {
      document = parseWithinLimit(text);
      this.checkLimits(document);
    } catch (error) {
      throw error instanceof RangeError ? tooMuch('The operation is nested too deeply.') : error;
    }
    this.admitted.set(text, document);
    return document;
  }

  private checkLimits(document: DocumentNode): void {
    const repeats = new Map<string, number>();
    visit(document, {
      Field({ alias, name }) {
        const { value } = alias ?? name;
        const count = (repeats.get(value) ?? 0) + 1;
        if (count > MAX_REPEATS)
          throw tooMuch(`"${value}" is selected more than ${MAX_REPEATS} times. Use a fragment.`);
        repeats.set(value, count);
      },
    });
    const cost = costOf(this.schema, document);
    if (cost > MAX_COST) {
      throw tooMuch(`The operation costs ${cost}, and the limit is ${MAX_COST}. Ask for fewer nested lists at a time.`);
    }
    const [excess] = validate(this.schema, document, validationRules);
    if (excess) throw tooMuch(excess.message.replace(/^Syntax Error: /, ''));
  }
}

function parseWithinLimit(text: string): DocumentNode {
  try {
    return parse(text, { maxTokens: MAX_TOKENS });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    if (error.message.includes(`${MAX_TOKENS} tokens`)) {
      throw tooMuch(`The operation has more than ${MAX_TOKENS} tokens. Send large values as variables.`);
    }
    const { source, positions } = error;
    throw new GraphQLError(error.message, { source, positions, extensions: { code: 'GRAPHQL_PARSE_FAILED' } });
  }
}
