// Work kept in this browser. "work" lists it; "projects" holds each project file, which carries its own version.

/** @typedef {{ id: string, name: string, summary: string, saved: number, revision: string }} Work */

/** The revision that this tab last read, by id. @type {Map<string, string>} */
const revisions = new Map();
/** Where this tab's saves went after another tab had changed the same work. @type {Map<string, string>} */
const forks = new Map();

export const newId = () => Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");

/** @typedef {[id: string, name: string, summary: string, project: Uint8Array, hasSteps: boolean]} Save */

/** The key of a save that the page was left in the middle of. */
const UNWRITTEN = "shortlist-unwritten";

/** @returns {{ tab: string, revision: string, save: Save, text: string } | undefined} */
function takeUnwritten() {
  try {
    const kept = sessionStorage.getItem(UNWRITTEN);
    sessionStorage.removeItem(UNWRITTEN);
    return JSON.parse(kept ?? "");
  } catch {
    return undefined;
  }
}

const unwritten = takeUnwritten();

/** Starts each revision that this tab writes, so that it knows its own whether or not a save went through. */
const THIS_TAB = unwritten?.tab ?? `${newId()}.`;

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
    // An empty sheet has no name.
    const named = (await listed(work)).filter(({ name }) => name);
    return JSON.stringify(named.map(({ id, name, summary, saved }) => [id, name, summary, when(saved)]));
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

/** The last save, until it is written. @type {Save | undefined} */
let underWay;

/**
 * @param {string} wanted
 * @param {string} name
 * @param {string} summary
 * @param {Uint8Array} project
 * @param {boolean} hasSteps false where only the view or the answer is new, which is not worth a conflict
 * @returns {Promise<string>} the id used, which is a new one where another tab has changed this work
 */
export async function saveWork(wanted, name, summary, project, hasSteps) {
  /** @type {Save} */
  const save = (underWay = [wanted, name, summary, project, hasSteps || (underWay?.[0] === wanted && underWay[4])]);
  try {
    return await transact("readwrite", async (work, projects) => {
      let id = forks.get(wanted) ?? wanted;
      /** @type {Work | undefined} */
      const stored = await settled(work.get(id));
      const isChanged = stored && stored.revision !== revisions.get(id) && !stored.revision.startsWith(THIS_TAB);
      if (!hasSteps && (!stored || isChanged)) return id;
      if (isChanged) forks.set(wanted, (id = newId()));
      work.put({ ...stored, id, name, summary, ...(hasSteps && { saved: Date.now(), revision: THIS_TAB + newId() }) });
      projects.put(project, id);
      return id;
    });
  } finally {
    if (underWay === save) underWay = undefined;
  }
}

/** A page that is left may not finish its transaction. The next one in this tab then does. */
export function keepUnwritten() {
  if (!underWay) return;
  const [id, name, summary, project, hasSteps] = underWay;
  const kept = { tab: THIS_TAB, revision: revisions.get(id), save: [id, name, summary, null, hasSteps] };
  try {
    sessionStorage.setItem(UNWRITTEN, JSON.stringify({ ...kept, text: new TextDecoder().decode(project) }));
  } catch {
    // It is too large, and the transaction is its only chance.
  }
}

// A page that comes back as it was left finishes its own.
addEventListener("pageshow", takeUnwritten);

if (unwritten) {
  const [id, name, summary, , hasSteps] = unwritten.save;
  revisions.set(id, unwritten.revision);
  saveWork(id, name, summary, new TextEncoder().encode(unwritten.text), hasSteps).catch(() => {});
}

/** @type {{ entry: Work, project: Uint8Array } | undefined} */
let lastDeleted;

/** @param {string} id */
export const deleteWork = (id) =>
  transact("readwrite", async (work, projects) => {
    const [entry, project] = await Promise.all([settled(work.get(id)), settled(projects.get(id))]);
    if (entry) lastDeleted = { entry, project };
    work.delete(id);
    projects.delete(id);
  });

export const restoreWork = () =>
  transact("readwrite", async (work, projects) => {
    if (!lastDeleted) return;
    work.put(lastDeleted.entry);
    projects.put(lastDeleted.project, lastDeleted.entry.id);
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
