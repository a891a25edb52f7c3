// The compiler's `bridge.js`, which the loader makes into a module.

export function connect(engine: {
  send(request: string): string;
  evaluate(name: string, code: string): any;
}): (message: string) => string | Promise<string>;

export function threw(thrown: unknown): string;
