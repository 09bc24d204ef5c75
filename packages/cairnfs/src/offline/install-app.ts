import { openInPlace } from '../in-place.ts';
import { withAppLock } from './app-lock.ts';
import { install, type InstallSettings } from './install.ts';
import { VERSIONS } from './shelf.ts';
import { Versions } from './versions.ts';

/** What `installApp` installs, and where. */
export interface InstallOptions extends InstallSettings {
  /** The name of a volume that is kept for this build alone. It is made if there is none. */
  volume: string;
  /** The manifest's URL. Its files are fetched from beside it. */
  manifest: string | URL;
}

/** The version that `installApp` has made the current one. */
export interface Installed {
  /** The same for the same files, and different for others. */
  version: string;
  /** The directory of the volume that has them. */
  root: string;
}

/**
 * Installs the files of a manifest into a volume, from a page or any worker. It downloads what is missing, checks
 * each hash, and switches in one step. The version before is then removed, unless `serveOffline` has given it to a page.
 *
 * @example
 * const { root } = await installApp({ volume: 'manual', manifest: '/manual/cairnfs-manifest.json' });
 */
export async function installApp({ volume, manifest, ...settings }: InstallOptions): Promise<Installed> {
  if (typeof volume !== 'string' || volume === '') {
    throw new TypeError('The "volume" option must be the name of a volume');
  }
  if (!manifest) throw new TypeError('The "manifest" option must be the URL of a manifest');
  const url = new URL(manifest, location.href);
  return withAppLock(
    volume,
    async () => {
      const driver = await openInPlace(volume, {});
      try {
        const version = await install(driver, url, settings);
        await new Versions(driver).sweep(async () => true);
        return { version, root: `${VERSIONS}/${version}/files` };
      } finally {
        await driver.close();
      }
    },
    settings.signal,
  );
}
