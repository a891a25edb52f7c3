/** The primitives of `src/embedded/natives.rs`. */
export interface Native {
  isMacroEngine: boolean;
  send(request: string): string;
  evaluate(name: string, code: string): any;
  importNow(quotedName: string, check?: () => void): { promise: Promise<void>; namespace: any };
  timed<T>(macro: () => T): T;
  runJobs(): void;
  takeRejections(): [Promise<unknown>, unknown][];
  promiseState(value: unknown): ["pending" | "fulfilled" | "rejected", unknown] | undefined;
  proxyTarget(value: unknown): object | undefined;
  wait(milliseconds: number, isIdle: boolean): boolean;
  exit(status: number): never;
  print(fd: number, data: string | Uint8Array): number;
  encode(text: string): Uint8Array<ArrayBuffer>;
  decode(bytes: Uint8Array, isFatal: boolean): string | undefined;
  /** Absent in a sandbox. */
  openSystem?(): System;
}

/** The primitives of `src/embedded/system.rs`. */
export interface System {
  argv: string[];
  pid: number;
  os: string;
  architecture: string;
  extensions: string[];
  environment(): [string, string][];
  cpuTimes(): [number, number];
  isTerminal(fd: number): boolean;
  resolve(folder: string, specifier: string, isImport: boolean): Found;
  open(path: string, flags: string, mode: number): number;
  close(fd: number): void;
  read(fd: number, into: Uint8Array, position: number | undefined): number;
  write(fd: number, data: string | Uint8Array, position: number | undefined): number;
  stat(call: "stat" | "lstat" | "fstat", subject: string | number): Record<string, number>;
  list(path: string): string[];
  access(path: string, mode: number): void;
  locate(call: "getcwd" | "readlink" | "realpath", path: string): string;
  change(call: string, paths: string[]): void;
}

export interface Found {
  builtin?: string;
  path?: string;
  isEsm?: boolean;
  problem?: string;
}

/** A compiled Lisp module, from `src/modules.rs`. */
export interface Unit {
  code: string;
  isEsm: boolean;
  companions: string[];
}
