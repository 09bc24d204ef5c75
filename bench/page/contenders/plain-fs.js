// What a program does for a tree on a filesystem that has no call for it: as much at once as it can.

async function entriesOf(fs, path) {
  const names = await fs.readdir(path);
  return Promise.all(names.map(async (name) => [name, (await fs.lstat(`${path}/${name}`)).isDirectory()]));
}

export function treeCalls(fs) {
  async function list(path) {
    const below = async ([name, isDirectory]) =>
      isDirectory ? [name, ...(await list(`${path}/${name}`)).map((rest) => `${name}/${rest}`)] : [name];
    return (await Promise.all((await entriesOf(fs, path)).map(below))).flat();
  }

  async function copy(from, to) {
    await fs.mkdir(to);
    const copyEntry = async ([name, isDirectory]) =>
      isDirectory
        ? copy(`${from}/${name}`, `${to}/${name}`)
        : fs.writeFile(`${to}/${name}`, await fs.readFile(`${from}/${name}`));
    await Promise.all((await entriesOf(fs, from)).map(copyEntry));
  }

  async function remove(path) {
    const removeEntry = ([name, isDirectory]) => (isDirectory ? remove : fs.unlink)(`${path}/${name}`);
    await Promise.all((await entriesOf(fs, path)).map(removeEntry));
    await fs.rmdir(path);
  }

  return { list, copy, remove };
}

/** The same jobs, and a patch, on a filesystem that has Node's calls for them. */
export function nodeCalls(fs) {
  return {
    list: (path) => fs.readdir(path, { recursive: true }),
    copy: (from, to) => fs.cp(from, to, { recursive: true }),
    remove: (path) => fs.rm(path, { recursive: true }),
    async patch(path, data, position) {
      const handle = await fs.open(path, 'r+');
      await handle.write(data, 0, data.length, position);
      await handle.close();
    },
  };
}

/** A patch where a file can only be read and written whole. */
export const patchWhole = (fs) => async (path, data, position) => {
  const whole = await fs.readFile(path);
  whole.set(data, position);
  await fs.writeFile(path, whole);
};
