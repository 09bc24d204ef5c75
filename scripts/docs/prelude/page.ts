/** What a sample that runs in a page may use without declaring it. */
import type { FileSystem, Volume } from 'cairnfs';
import type { Shell } from 'cairnfs/shell';

declare global {
  const volume: Volume;
  const old: Volume;
  const fs: FileSystem;
  const sh: Shell<FileSystem>;
  const iframe: HTMLIFrameElement;
  const signal: AbortSignal;
  const passphrase: string;
  const newKey: string;

  /** The page has the elements that a sample asks for by their tag. */
  interface ParentNode {
    querySelector<Tag extends keyof HTMLElementTagNameMap>(tag: Tag): HTMLElementTagNameMap[Tag];
  }

  /** TypeScript's own declarations lack Trusted Types. */
  var trustedTypes:
    | { createPolicy(name: string, rules: { createScriptURL(url: string): string | null }): void }
    | undefined;
}
