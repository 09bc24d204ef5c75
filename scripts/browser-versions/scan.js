// Finds the features of the platform that a built file uses. Syntax is listed here. Globals, members and options are
// looked up in MDN's data by name, so a new one is noticed with no change to this file.
import { parseSync } from 'vite';
import { isFeature, partsOf, versionsOf } from './compat.js';

const isPrivate = (key) => key.type === 'PrivateIdentifier';

/** For a type of node, its feature below `javascript.`. The build's target, ES2022, lets no later syntax through. */
const SYNTAX = {
  StaticBlock: () => 'classes.static.initialization_blocks',
  PropertyDefinition: (node) =>
    `classes.${node.static ? 'static.class_fields' : isPrivate(node.key) ? 'private_class_fields' : 'public_class_fields'}`,
  MethodDefinition: ({ key }) => isPrivate(key) && 'classes.private_class_methods',
  BinaryExpression: ({ left }) => isPrivate(left) && 'classes.private_class_fields_in',
  AssignmentExpression: ({ operator }) => operator === '??=' && 'operators.nullish_coalescing_assignment',
  ChainExpression: () => 'operators.optional_chaining',
  ImportExpression: () => 'operators.import',
  AwaitExpression: (_, parents) =>
    !parents.some(({ type }) => type.includes('Function')) && 'operators.await.top_level',
  Literal: ({ regex }) => regex && featureOfPattern(regex),
};

function featureOfPattern({ pattern, flags }) {
  if (flags.includes('v')) return 'builtins.RegExp.unicodeSets';
  if (/\(\?<[=!]/.test(pattern)) return 'regular_expressions.lookbehind_assertion';
  return flags.includes('d') && 'builtins.RegExp.hasIndices';
}

/** The interfaces whose objects the package can get hold of without naming their class. */
const INTERFACES =
  /^(Abort|Blob$|BroadcastChannel|Clients?$|Crypto|DataTransfer|EventTarget|ExtendableEvent|FetchEvent|File(System|$)|Headers|IDB|Lock|Message(Port|Event)|Performance$|ReadableStream|Request$|Response$|ServiceWorker|StorageManager|SubtleCrypto|Text(De|En)coder$|URL(SearchParams)?$|WritableStream)/;
const BUILTINS = /^(Array|ArrayBuffer|DataView|Error|Iterator|Map|Promise|RegExp|Set|String|TypedArray|Uint8Array)$/;

const lateness = (feature) => versionsOf(feature).reduce((sum, version) => sum + version);

/** A member's name does not tell its owner, so it stands for the oldest feature of that name. */
function indexMembers() {
  const below = (folder, pattern) => partsOf(folder).flatMap((name) => (pattern.test(name) ? `${folder}.${name}` : []));
  const members = new Map();
  for (const owner of [...below('javascript.builtins', BUILTINS), ...below('api', INTERFACES)]) {
    for (const name of partsOf(owner)) {
      const [feature, rival] = [`${owner}.${name}`, members.get(name)];
      if (!rival || lateness(feature) < lateness(rival)) members.set(name, feature);
    }
  }
  return members;
}
const MEMBERS = indexMembers();

/** Every node below `node`, each with its parents from the nearest on. */
function walk(node, parents = [], found = []) {
  const inner = [node, ...parents];
  for (const child of Object.values(node).flat()) {
    if (!child?.type) continue;
    found.push([child, inner]);
    walk(child, inner, found);
  }
  return found;
}

/** Whether an identifier is the name of a property or a label, and not a variable. */
const isName = (node, parent) =>
  parent.label === node ||
  (!parent.computed && (parent.property === node || (parent.key === node && !parent.shorthand)));

const isBinding = (node, parent) =>
  parent.id === node || parent.local === node || parent.param === node || parent.params?.includes(node);

/** The variables that a file declares. They hide the platform's globals. */
function findVariables(nodes) {
  const isDeclared = ([node, [parent, grandparent]]) =>
    isBinding(node, parent) ||
    (/^(Array|Assignment)Pattern$/.test(parent.type) && parent.right !== node) ||
    (parent.value === node && grandparent.type === 'ObjectPattern');
  return new Set(nodes.filter(isDeclared).map(([{ name }]) => name));
}

/** The names of the methods that a file defines. A call of such a name is taken to be a call of that method. */
function findMethods(nodes) {
  return nodes.flatMap(([{ key, value, left, right }]) => {
    const [name, body] = key ? [key, value] : [left?.property, right];
    return name?.type === 'Identifier' && body?.type.includes('Function') ? name.name : [];
  });
}

const firstFeature = (...candidates) => candidates.find(isFeature);
const globalNamed = (name) => firstFeature(`javascript.builtins.${name}`, `api.${name}`);

/** The feature that an expression such as `Worker`, `Promise.any` or `navigator.locks` names for certain. */
function featureNamedBy(node, variables) {
  if (node.type === 'Identifier') return variables.has(node.name) ? undefined : globalNamed(node.name);
  if (node.operator === 'in' && node.right.name === 'globalThis') return globalNamed(node.left.value);
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  const [objectName, name] = [node.object.name ?? node.object.property?.name, node.property.name];
  if (objectName === 'globalThis') return globalNamed(name);
  if (objectName === 'navigator') return firstFeature(`api.Navigator.${name}`);
  const owner = featureNamedBy(node.object, variables);
  return owner && firstFeature(`${owner}.${name}_static`, `${owner}.${name}`);
}

/** The features of a call's literal arguments: an option such as `cause`, or a format such as `'deflate-raw'`. */
function featuresOfArguments(call, feature = 'api') {
  const callee = call.type === 'NewExpression' ? `${feature}.${feature.split('.').at(-1)}` : feature;
  const options = call.arguments.flatMap(({ properties = [] }) => properties.map(({ key }) => key?.name));
  const texts = call.arguments.flatMap(({ value }) => (typeof value === 'string' && feature !== 'api' ? value : []));
  return [
    ...[...options.map((name) => `options_${name}_parameter`), ...texts].map((name) => `${callee}.${name}`),
    // MDN has these two apart from the calls that use them. The first is a worker that a worker starts.
    feature === 'api.Worker' && 'api.Worker.worker_support',
    call.callee.property?.name === 'transaction' && options.includes('durability') && 'api.IDBTransaction.durability',
  ].filter((each) => each && isFeature(each));
}

/** Whether the code tests for what `node` names: `typeof x`, `!x`, `'x' in globalThis`, `x?.y`, `x?.()` or `x ?? y`. */
function isTest(node, [parent, ...others]) {
  if (parent.type === 'ChainExpression') return isTest(parent, others);
  if (node.operator === 'in' || parent.operator === 'typeof' || parent.operator === '!') return true;
  return ['??', '||'].includes(parent.operator)
    ? parent.left === node
    : parent.optional === true && (parent.object ?? parent.callee) === node;
}

function usesAt(node, parents, own) {
  const [parent] = parents;
  const offset = (node.property ?? node).start;
  const syntax = SYNTAX[node.type]?.(node, parents);
  if (syntax) return [{ feature: `javascript.${syntax}`, offset, kind: 'use' }];
  if (isName(node, parent)) return [];
  const named = featureNamedBy(node, own.variables);
  const member = node.computed || node.property?.type !== 'Identifier' ? undefined : node.property.name;
  const feature = named ?? (own.methods.has(member) ? undefined : MEMBERS.get(member));
  const isCalled = parent.callee === node;
  const uses = (isCalled ? featuresOfArguments(parent, feature) : []).map((each) => ({
    feature: each,
    offset,
    kind: 'use',
  }));
  if (feature && isTest(node, parents)) uses.push({ feature, offset, kind: 'test' });
  // A property that is only read says too little about its object.
  if (feature && (named || isCalled)) uses.push({ feature, offset, kind: 'use' });
  return uses;
}

/**
 * Scans the files of a build, given as a map from name to code. For each name it gives the `imports`, and the `uses`:
 * a `feature`, its `offset` in the code, and the `kind`, which is `'use'` or `'test'`.
 */
export function scanBuild(files) {
  const parsed = [...files].map(([name, code]) => [name, walk(parseSync(name, code).program)]);
  const methods = new Set(parsed.flatMap(([, nodes]) => findMethods(nodes)));
  return new Map(
    parsed.map(([name, nodes]) => {
      const own = { methods, variables: findVariables(nodes) };
      const uses = nodes.flatMap(([node, parents]) => usesAt(node, parents, own));
      // A worker is named by a URL, and not by an import.
      const imports = nodes.flatMap(([{ value }]) =>
        typeof value === 'string' && value.startsWith('./') && files.has(value.slice(2)) ? value.slice(2) : [],
      );
      return [name, { uses, imports }];
    }),
  );
}
