import { button, div, el, section } from '../dom.js';
import { counted, durationText } from '../words.js';

/** @import { Run, Take } from './types.js' */

/** The run's takes, newest first. A finished one opens for review. */
export class TakeList {
    #review;
    #list = div('group');
    /** A take's row is made anew only when its state changes, so that a click is never lost. @type {Map<string, { row: HTMLElement, text: HTMLElement }>} */
    #rows = new Map();

    element = section('Takes', this.#list);

    /** @param {(name: string) => void} review */
    constructor(review) {
        this.#review = review;
        this.#fill();
    }

    /** @param {Run} run */
    update({ takes }) {
        const before = this.#rows;
        this.#rows = new Map(takes.filter(take => take.frames > 0 || take.state === 'recording').toReversed().map(take => {
            const key = `${take.number} ${take.state}`;
            const entry = before.get(key) ?? this.#rowOf(take);
            const length = take.state === 'recording' && take.length ? ` of ${durationText(take.length)}` : '';
            entry.text.textContent = `${counted(take.frames, 'frame')}, ${take.seconds ? durationText(take.seconds) : '0 s'}${length}`;
            return [key, entry];
        }));
        if ([...before.keys()].join() !== [...this.#rows.keys()].join()) {
            this.#fill();
        }
    }

    #fill() {
        const rows = [...this.#rows.values()].map(({ row }) => row);
        this.#list.replaceChildren(...rows.length ? rows : [el('p', { className: 'dim' }, 'None yet. Record, or arm and trigger.')]);
    }

    /** @param {Take} take */
    #rowOf({ number, state, files }) {
        const text = el('span', { className: 'dim' });
        const row = div(`take ${state}`, div('', el('b', {}, `Take ${number}`), text), ...files.map(({ kind, path, name }) => div('',
            el('span', { className: 'name', title: path }, path),
            state !== 'finished' ? el('span', { className: 'state' }, state)
            : name ? button(`Review ${kind}`, `Open ${path}`, () => this.#review(name))
            : el('span', { className: 'dim', title: 'The page reads only the folder that it was started in' }, 'elsewhere'))));
        return { row, text };
    }
}
