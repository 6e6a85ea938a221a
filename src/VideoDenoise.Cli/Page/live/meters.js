import { div, el } from '../dom.js';
import { rounded } from '../words.js';

/** @import { About, Meter, Run } from './types.js' */

/** @type {[key: keyof Meter, label: string, unit: string, meaning: string][]} */
const FIGURES = [
    ['inputFps', 'In', 'fps', 'Frames that arrive'],
    ['outputFps', 'Out', 'fps', 'Frames that are cleaned'],
    ['latencyMs', 'Latency', 'ms', 'From a frame’s arrival until it is cleaned and written'],
    ['captureMs', 'Capture', 'ms', 'Reading a frame, with the wait for it'],
    ['filterMs', 'Filter', 'ms', 'Cleaning a frame'],
    ['encodeMs', 'Encode', 'ms', 'Writing a cleaned frame'],
    ['dropped', 'Dropped', '', 'Frames that the filter had no time for. Raw and triggered takes still have them'],
    ['lost', 'Lost', '', 'Frames that came broken from the camera, or not at all'],
    ['unrecorded', 'Not recorded', '', 'Frames that could not be written in time'],
];

/** The rates, the stages' times and the losses. */
export class Meters {
    element = div('meters');

    #frame = this.#add('Frame', 'The one that is shown, counted from 0');
    #outputs = FIGURES.map(([, label, , meaning]) => this.#add(label, meaning));
    #noise = this.#add('Noise', 'Its standard deviation in levels, where the filter measures it');

    /** @param {Run} run */
    update({ meter }) {
        FIGURES.forEach(([key, , unit], i) => {
            const value = meter[key];
            this.#outputs[i].value = unit ? `${value.toFixed(value < 10 && unit === 'ms' ? 2 : value < 1000 ? 1 : 0)} ${unit}` : value.toLocaleString('en');
            this.#outputs[i].className = unit || !value ? '' : key === 'dropped' ? 'mild' : 'grave';
        });
    }

    /** @param {About} about */
    setFrame({ index, noise }) {
        this.#frame.value = index.toLocaleString('en');
        this.#noise.value = noise === null ? '–' : rounded(noise, 3);
    }

    /** @param {string} label @param {string} title */
    #add(label, title) {
        // A screen reader would otherwise read out every change.
        const output = el('output', { ariaLabel: label, ariaLive: 'off' }, '–');
        this.element.append(el('div', { title }, el('span', { className: 'dim' }, label), output));
        return output;
    }
}
