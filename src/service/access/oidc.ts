import { createRemoteJWKSet, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { ServiceError } from '../errors.js';
import type { OidcOptions } from '../interface/service.js';
import { hashOf } from './secrets.js';

interface Identity {
  /** The same for every token of one subject. */
  readonly identity: string;
  readonly name: string;
  readonly expiresAt: Date;
}

const DISCOVERY_TIMEOUT_MS = 5_000;

/** Checks JWTs against an issuer's published keys, which it fetches when they are first needed. */
export class Issuer {
  #keys?: Promise<JWTVerifyGetKey>;

  constructor(private readonly options: OidcOptions) {}

  async verify(token: string): Promise<Identity> {
    const { issuer, audience } = this.options;
    try {
      const key: JWTVerifyGetKey = async (...header) => (await (this.#keys ??= this.#discover()))(...header);
      const { payload } = await jwtVerify(token, key, { issuer, audience, requiredClaims: ['sub', 'exp'] });
      const names = [payload.name, payload.preferred_username, payload.email, payload.sub];
      const name = names.find((each): each is string => typeof each === 'string' && each.trim() !== '') ?? 'Unnamed';
      return {
        identity: hashOf(JSON.stringify([issuer, payload.sub])),
        name: name.slice(0, 200).replace(/[\0\p{Surrogate}]/gu, ''),
        expiresAt: new Date(payload.exp! * 1000),
      };
    } catch (cause) {
      // jose gives its generic code to a key set that could not be fetched.
      const refused = cause instanceof errors.JOSEError && !/GENERIC|JWKS_TIMEOUT|JWKS_INVALID/.test(cause.code);
      if (refused) throw new ServiceError('UNAUTHENTICATED', `the JWT was refused: ${cause.message}`);
      this.#keys = undefined;
      throw new ServiceError('UNAVAILABLE', `the keys of ${issuer} could not be fetched; try again shortly`, { cause });
    }
  }

  async #discover(): Promise<JWTVerifyGetKey> {
    const { issuer, jwksUrl } = this.options;
    if (jwksUrl) return createRemoteJWKSet(new URL(jwksUrl));
    const address = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const response = await fetch(address, { signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS) });
    const document = (await response.json()) as { issuer: string; jwks_uri: string };
    if (document.issuer !== issuer) throw new Error(`${address} is the document of another issuer`);
    return createRemoteJWKSet(new URL(document.jwks_uri));
  }
}
