import { button, dialog, div, el, icon } from '../dom.js';
import { messageOf, post } from '../server.js';
import { counted, sizeText } from '../words.js';

/** @typedef {{ name: string, bytes: number | null, modified: number }} Entry A folder has no bytes. */
/** @typedef {{ entries: Entry[], unlisted: number, images: number }} Listing */

/** @param {string} name */
export function baseName(name) {
    return name.slice(name.lastIndexOf('/') + 1);
}

/** With its last slash, or empty. @param {string} name */
export function folderOf(name) {
    return name.slice(0, name.lastIndexOf('/') + 1);
}

/** Lists the clips of the served folder, and of those within it. */
export class FileList {
    #root;
    #chosen;
    #turn = 0;
    #path = el('nav');
    #list = div('list');
    element = div('files', this.#path, this.#list);

    /** @param {string} root The served folder's full path. @param {(name: string) => unknown} chosen */
    constructor(root, chosen) {
        this.#root = root;
        this.#chosen = chosen;
    }

    /** @param {string} folder With its last slash, or empty for the served one. */
    async browse(folder) {
        const turn = ++this.#turn;
        const rows = await post('review/list', { folder }).then(
            (/** @type {Listing} */ listing) => this.#rows(folder, listing),
            error => [el('p', { className: 'problem' }, messageOf(error))]);
        if (turn === this.#turn) {
            const steps = folder.split('/').slice(0, -1);
            this.#path.replaceChildren(...[this.#root, ...steps].flatMap((name, depth) => [
                depth ? '/' : '',
                button(name, 'Go to this folder', () => this.browse(steps.slice(0, depth).map(step => `${step}/`).join('')), 'quiet'),
            ]));
            this.#list.replaceChildren(...rows);
            this.#list.scrollTop = 0;
        }
    }

    /** @param {string} folder @param {Listing} listing */
    #rows(folder, { entries, unlisted, images }) {
        /** @param {'clip' | 'folder'} kind @param {string[]} texts @param {() => unknown} action */
        const row = (kind, [name, ...details], action) => el('button', { type: 'button', onclick: action },
            icon(kind), el('span', { className: 'name' }, name), ...details.map(text => el('span', { className: 'dim' }, text)));
        const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
        /** @type {HTMLElement[]} */
        const rows = entries.map(({ name, bytes, modified }) => bytes === null
            ? row('folder', [name], () => this.browse(`${folder}${name}/`))
            : row('clip', [name, sizeText(bytes), dates.format(modified)], () => this.#chosen(folder + name)));
        if (images) {
            rows.unshift(row('clip', [`All ${counted(images, 'image')} here, as one clip`], () => this.#chosen(folder.slice(0, -1) || '.')));
        }
        if (unlisted || !rows.length) {
            const text = unlisted ? `${unlisted} more are not listed.` : 'There are no clips or folders here.';
            rows.push(el('p', { className: 'dim' }, text));
        }
        return rows;
    }
}

/** Asks for a clip. @param {string} heading @param {string} root @param {string} folder @returns {Promise<string | null>} */
export function chooseClip(heading, root, folder) {
    return new Promise(resolve => {
        const list = new FileList(root, name => {
            resolve(name);
            chooser.close();
        });
        const chooser = dialog(heading, list.element);
        chooser.onclose = () => {
            chooser.remove();
            resolve(null);
        };
        chooser.showModal();
        void list.browse(folder);
    });
}
