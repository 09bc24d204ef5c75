import { runManyTabs } from './fixtures/many-tabs.ts';
import { test } from './harness/index.ts';

test('eight tabs and the service worker lose nothing and read nothing stale', ({ profile, server }) =>
  runManyTabs(profile, server));

test('the same holds without Web Locks and BroadcastChannel', ({ profile, server }) =>
  runManyTabs(profile, server, { isBare: true }));
