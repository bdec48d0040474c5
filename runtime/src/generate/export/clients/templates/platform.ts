
// The module says what it uses of the platform, so that it compiles with the types of any, or of none.

/** The project's own types for `fetch`, where it has them. */
type Fetch = typeof globalThis extends { fetch: infer Own } ? Own : (input: string, init?: PlainInit) => Promise<PlainResponse>;
type FetchInput = Fetch extends (input: infer Input, init: never) => unknown ? Input | { readonly href: string } : never;
type FetchInit = Fetch extends (input: never, init?: infer Init) => unknown ? Init : never;
type FetchResponse = Fetch extends (input: never, init: never) => Promise<infer Response> ? Response : never;

interface PlainInit {
  readonly method?: string;
  readonly headers?: unknown;
  readonly body?: unknown;
  readonly signal?: Signal | null;
}

interface PlainResponse {
  readonly ok: boolean;
  readonly status: number;
  readonly redirected: boolean;
  readonly headers: { get(name: string): string | null };
  readonly body?: { getReader(): { read(): Promise<{ value?: Uint8Array }>; cancel(): Promise<void> } } | null;
  text(): Promise<string>;
  json(): Promise<unknown>;
}

interface PlainRequest {
  readonly url: string;
  readonly referrer: string;
  readonly referrerPolicy: string;
  readonly method: string;
  readonly headers: HeaderList;
  readonly body: unknown;
  readonly signal: Signal;
  blob(): Promise<unknown>;
}

interface HeaderList {
  has(name: string): boolean;
  get(name: string): string | null;
  set(name: string, value: string): void;
  forEach(visit: (value: string, name: string) => void): void;
}

interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void, options: { once: boolean }): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

interface Controller {
  readonly signal: Signal;
  abort(reason?: unknown): void;
}

interface NodeGlobals {
  readonly process?: { getBuiltinModule?(name: string): DiagnosticsChannels | undefined };
}

interface DiagnosticsChannels {
  subscribe?(name: string, listener: (message: { error?: unknown; connectParams?: { protocol: string; host: string } }) => void): void;
}

declare const fetch: (input: unknown, init: PlainInit) => Promise<PlainResponse>;
declare const Request: new (input: unknown, init: PlainInit) => PlainRequest;
declare const Headers: new (init: unknown) => HeaderList;
declare const Blob: new () => { readonly size: number };
declare const AbortController: new () => Controller;
declare const AbortSignal: { any?(signals: Signal[]): Signal };
declare const TextDecoder: new (label?: string, options?: object) => { decode(bytes?: Uint8Array | ArrayBuffer, options?: object): string };
declare const crypto: { getRandomValues(bytes: Uint8Array): Uint8Array };
declare const performance: { now(): number };
declare const setTimeout: (run: (value?: unknown) => void, ms: number) => unknown;
declare const clearTimeout: (timer: unknown) => void;
