// Work kept in this browser. "work" lists it; "projects" holds each project file, which carries its own version.

/** @typedef {{ id: string, name: string, summary: string, saved: number, revision: string }} Work */

/** The revision that this tab last read, by id. @type {Map<string, string>} */
const revisions = new Map();
/** Where this tab's saves went after another tab had changed the same work. @type {Map<string, string>} */
const forks = new Map();

export const newId = () => Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");

/** Starts each revision that this tab writes, so that it knows its own whether or not a save went through. */
const THIS_TAB = `${newId()}.`;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

async function connect() {
  const opening = indexedDB.open("shortlist", 1);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("work", { keyPath: "id" });
    opening.result.createObjectStore("projects");
  };
  const database = await settled(opening);
  // An open connection would keep other tabs from upgrading or deleting the database.
  database.onversionchange = () => database.close();
  return database;
}

/**
 * A connection that failed or was closed is replaced, once for each transaction.
 * @param {IDBTransactionMode} mode
 * @returns {Promise<IDBTransaction>}
 */
async function begin(mode, mayRetry = true) {
  const tried = (connection ??= connect());
  try {
    return (await tried).transaction(["work", "projects"], mode);
  } catch (error) {
    if (connection === tried) connection = undefined;
    if (mayRetry) return begin(mode, false);
    throw error;
  }
}

/**
 * Resolves once the transaction is written.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(work: IDBObjectStore, projects: IDBObjectStore) => Promise<T>} act
 */
async function transact(mode, act) {
  const transaction = await begin(mode);
  const written = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const acted = act(transaction.objectStore("work"), transaction.objectStore("projects"));
  acted.catch(() => transaction.abort()).catch(() => {});
  return (await Promise.all([acted, written]))[0];
}

/** @returns {Promise<Work[]>} newest first */
const listed = async (/** @type {IDBObjectStore} */ work) =>
  (await settled(work.getAll())).sort((a, b) => b.saved - a.saved);

/** @returns {Promise<string>} JSON rows of id, name, summary and time */
export const listWork = () =>
  transact("readonly", async (work) => {
    const when = (/** @type {number} */ saved) =>
      new Date(saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    return JSON.stringify((await listed(work)).map(({ id, name, summary, saved }) => [id, name, summary, when(saved)]));
  });

/**
 * @param {string} id
 * @returns {Promise<Uint8Array | undefined>}
 */
export const loadWork = (id) =>
  transact("readonly", async (work, projects) => {
    const [entry, project] = await Promise.all([settled(work.get(id)), settled(projects.get(id))]);
    forks.delete(id);
    revisions.set(id, entry?.revision);
    return project;
  });

/**
 * @param {string} wanted
 * @param {string} name
 * @param {string} summary
 * @param {Uint8Array} project
 * @returns {Promise<string>} the id used, which is a new one where another tab has changed this work
 */
export const saveWork = (wanted, name, summary, project) =>
  transact("readwrite", async (work, projects) => {
    let id = forks.get(wanted) ?? wanted;
    const stored = await settled(work.get(id));
    if (stored && stored.revision !== revisions.get(id) && !stored.revision.startsWith(THIS_TAB)) {
      id = newId();
      forks.set(wanted, id);
    }
    work.put({ id, name, summary, saved: Date.now(), revision: THIS_TAB + newId() });
    projects.put(project, id);
    return id;
  });

/** @param {string} id */
export const deleteWork = (id) =>
  transact("readwrite", async (work, projects) => {
    work.delete(id);
    projects.delete(id);
  });

/** The 1 is the version of what is stored. */
const READINGS = "shortlist-reading-1:";

/**
 * @param {string} signature stands for a table's headers
 * @returns {string | undefined} the user's corrections, as JSON
 */
export function keptReading(signature) {
  try {
    return localStorage.getItem(READINGS + signature) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {string} signature
 * @param {string} [corrections] none to forget them
 */
export function keepReading(signature, corrections) {
  try {
    if (corrections) localStorage.setItem(READINGS + signature, corrections);
    else localStorage.removeItem(READINGS + signature);
  } catch {
    // The work itself holds its corrections, and saving that reports blocked storage.
  }
}
