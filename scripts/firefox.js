import { findProgram } from './program.js';

/** The Firefox that CAIRNFS_FIREFOX names, else one on PATH, else undefined. */
export function findFirefox() {
  return findProgram('CAIRNFS_FIREFOX', ['firefox-esr', 'firefox']);
}

const all = (value, names) => Object.fromEntries(names.map((name) => [name, value]));

/** With these preferences Firefox connects only to the loopback addresses that it is given. */
export const FIREFOX_PREFS = {
  // A release build ignores some of the preferences below, so no host name resolves either.
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,

  // Telemetry, studies and crash reports.
  ...all(false, [
    'app.normandy.enabled',
    'app.shield.optoutstudies.enabled',
    'browser.crashReports.unsubmittedCheck.enabled',
    'browser.newtabpage.activity-stream.telemetry',
    'datareporting.healthreport.uploadEnabled',
    'datareporting.policy.dataSubmissionEnabled',
    'datareporting.usage.uploadEnabled',
    'toolkit.telemetry.enabled',
    'toolkit.telemetry.unified',
  ]),
  'toolkit.telemetry.server': '',
  'telemetry.fog.test.localhost_port': -1,

  // Updates of the browser, add-ons, search engines and media plugins.
  'app.update.disabledForTesting': true,
  ...all(false, [
    'app.update.auto',
    'browser.search.update',
    'extensions.blocklist.enabled',
    'extensions.getAddons.cache.enabled',
    'extensions.systemAddon.update.enabled',
    'extensions.update.enabled',
    'media.gmp-manager.updateEnabled',
  ]),

  // Remote settings, and what is fetched through them. Firefox knows this address to mean "none".
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  ...all(false, [
    'browser.ml.enable',
    'browser.translations.enable',
    'messaging-system.rsexperimentloader.enabled',
    'security.remote_settings.crlite_filters.enabled',
    'security.remote_settings.intermediates.enabled',
  ]),

  // Connectivity, captive portals, location, push and speculation.
  ...all(false, [
    'browser.region.update.enabled',
    'browser.urlbar.speculativeConnect.enabled',
    'dom.push.connection.enabled',
    'network.captive-portal-service.enabled',
    'network.connectivity-service.enabled',
    'network.prefetch-next',
  ]),
  'browser.region.network.url': '',
  'network.dns.disablePrefetch': true,
  'network.http.speculative-parallel-limit': 0,

  // Safe browsing and its lists.
  ...all(false, [
    'browser.safebrowsing.blockedURIs.enabled',
    'browser.safebrowsing.downloads.enabled',
    'browser.safebrowsing.malware.enabled',
    'browser.safebrowsing.phishing.enabled',
    'browser.safebrowsing.update.enabled',
  ]),
  'browser.safebrowsing.provider.mozilla.updateURL': '',

  // First-run, home and new-tab pages.
  ...all(false, [
    'browser.aboutwelcome.enabled',
    'browser.discovery.enabled',
    'browser.newtab.preload',
    'browser.newtabpage.enabled',
    'browser.preonboarding.enabled',
    'browser.shell.checkDefaultBrowser',
    'browser.topsites.contile.enabled',
    'browser.urlbar.quicksuggest.enabled',
  ]),
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.startup.page': 0,
  'startup.homepage_welcome_url': 'about:blank',
};

/** Variables to add to Firefox's environment. Without the first, a release build ignores `services.settings.server`. */
export const FIREFOX_ENV = { MOZ_REMOTE_SETTINGS_DEVTOOLS: '1', MOZ_CRASHREPORTER_DISABLE: '1' };
