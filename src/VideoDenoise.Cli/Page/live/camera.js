import { div, el, field, section } from '../dom.js';
import { rounded } from '../words.js';
import { follow, forget } from './inputs.js';

/** @import { Key } from '../app.js' */
/** @import { Control, Run, Send } from './types.js' */

const SLIDER_STEPS = 200;

/** One setting of the camera, as a slider and a number. */
class Setting {
    #command;
    #send;
    /** @type {Control | null} */
    #control = null;
    #slider = el('input', { type: 'range', min: '0', max: String(SLIDER_STEPS) });
    #number = el('input', { type: 'number', step: 'any' });
    #unit = el('span', { className: 'dim unit' });

    /** @param {string} label @param {'exposure' | 'gain'} command @param {Send} send */
    constructor(label, command, send) {
        this.#command = command;
        this.#send = send;
        this.#slider.oninput = () => this.#number.value = rounded(this.#valueAt(this.#slider.valueAsNumber / SLIDER_STEPS), 3);
        this.#slider.onchange = this.#number.onchange = () => this.#set();
        this.element = field(`${label} slider`, this.#slider, this.#number, this.#unit);
        this.element.firstChild?.replaceWith(el('span', {}, label));
        this.#number.ariaLabel = label;
    }

    /** @param {Control | null} control */
    update(control) {
        this.#control = control;
        this.element.hidden = !control;
        if (control) {
            const [least, most] = this.#ends;
            follow(this.#slider, SLIDER_STEPS * (this.#scaled(control.value) - least) / (most - least));
            follow(this.#number, control.isAutomatic ? '' : rounded(control.value));
            this.#number.placeholder = control.isAutomatic ? 'auto' : '';
            this.#number.title = `From ${rounded(control.least)} to ${rounded(control.most)}`;
            this.#unit.textContent = control.isTime ? 'µs' : '';
        }
    }

    /** @param {number} notches */
    step(notches) {
        return this.#send('step', { control: this.#command, notches });
    }

    get #ends() {
        return [this.#control?.least ?? 0, this.#control?.most ?? 1].map(value => this.#scaled(value));
    }

    /** Exposures span decades. @param {number} value */
    #scaled(value) {
        return this.#command === 'exposure' ? Math.log(Math.max(value, 0.1)) : value;
    }

    /** @param {number} share */
    #valueAt(share) {
        const [least, most] = this.#ends;
        const scaled = least + share * (most - least);
        return this.#command === 'exposure' ? Math.exp(scaled) : scaled;
    }

    async #set() {
        if (this.#number.value) {
            await this.#send('set', { control: this.#command, value: this.#number.valueAsNumber });
        }
        forget(this.#slider, this.#number);
    }
}

/** The exposure and the gain, where the camera has them. */
export class CameraControls {
    #exposure;
    #gain;

    /** @param {Send} send */
    constructor(send) {
        this.#exposure = new Setting('Exposure', 'exposure', send);
        this.#gain = new Setting('Gain', 'gain', send);
        this.element = section('Camera', div('group camera', this.#exposure.element, this.#gain.element));
        this.element.hidden = true;
    }

    /** @returns {Key[]} */
    get keys() {
        return this.element.hidden ? [] : [
            { keys: ['[', ']'], help: 'Shorter, longer exposure', run: key => this.#exposure.step(key === '[' ? -1 : 1) },
            { keys: [',', '.'], help: 'Less, more gain', run: key => this.#gain.step(key === ',' ? -1 : 1) },
        ];
    }

    /** @param {Run} run */
    update({ exposure, gain }) {
        this.element.hidden = !exposure && !gain;
        this.#exposure.update(exposure);
        this.#gain.update(gain);
    }
}
