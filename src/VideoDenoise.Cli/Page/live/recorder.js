import { button, checkbox, div, el, icon, setPressed } from '../dom.js';
import { durationText } from '../words.js';
import { follow, forget } from './inputs.js';

/** @import { Key } from '../app.js' */
/** @import { Stage } from '../stage.js' */
/** @import { Run, Send } from './types.js' */

/** @param {string} title @param {Partial<HTMLInputElement>} more */
function secondsInput(title, more) {
    return el('input', { type: 'number', min: '0', step: 'any', title, ...more });
}

/** @param {string} text @param {HTMLInputElement} input */
function labelled(text, input, unit = '') {
    input.ariaLabel = text;
    return el('label', { className: 'dim' }, text, input, unit);
}

/** Pausing, recording, and the pre-trigger ring. */
export class Recorder {
    #stage;
    #send;
    /** @type {Run | null} */
    #run = null;
    /** @type {Promise<unknown>} */
    #toggling = Promise.resolve();
    #pause = button(icon('pause'), 'Pause (Space)', this.#inTurn(this.#togglePause));
    #name = el('input', { className: 'take-name', placeholder: 'automatic', spellcheck: false, title: 'Of the coming takes, such as shot or shot.mkv' });
    #length = secondsInput('Without one, a take goes on until it is stopped', { placeholder: '∞' });
    #lengthLabel = labelled('Length', this.#length, 's');
    #record = button('Record', 'Start or stop a take (R)', this.#inTurn(this.#toggleRecording), 'record');
    #before = secondsInput('What a take keeps from before the trigger', { value: '1' });
    #after = secondsInput('What a take keeps from after the trigger', { value: '1' });
    #change = checkbox('On a change', () => this.#change.input.blur());
    #ringFields = div('', labelled('Before', this.#before, 's'), labelled('After', this.#after, 's'), this.#change.element);
    #arm = button('Arm', 'Keep the newest frames, and wait for a trigger', this.#inTurn(this.#toggleArming));
    #trigger = button('Trigger', 'Record the frames around this moment (T)', () => this.#send('trigger'), 'record');
    #fill = el('progress', { ariaLabel: 'The ring', max: 1, hidden: true });

    element = div('transport recorder',
        this.#pause,
        div('', labelled('Name', this.#name), this.#lengthLabel, this.#record),
        div('ring', this.#ringFields, this.#fill, this.#arm, this.#trigger));

    /** @type {Key[]} */
    keys = [
        { keys: [' '], label: 'Space', help: 'Pause a file, or a camera’s picture', run: this.#inTurn(this.#togglePause) },
        { keys: ['r'], help: 'Start or stop a take', run: this.#inTurn(this.#toggleRecording) },
        { keys: ['t'], help: 'Trigger', run: () => this.#send('trigger') },
    ];

    /** @param {Stage} stage @param {Send} send */
    constructor(stage, send) {
        this.#stage = stage;
        this.#send = send;
        this.#name.onchange = () => this.#rename();
        this.#change.element.title = 'Also trigger when the picture, or the box, changes by more than its noise explains';
    }

    /** @param {Run} run */
    update(run) {
        const { ring, hasEnded, isPaused } = this.#run = run;
        follow(this.#name, run.takeName);
        setPressed(this.#pause, isPaused);
        this.#pause.disabled = hasEnded;
        this.#record.textContent = this.#isRecording ? 'Stop' : 'Record';
        this.#record.disabled = hasEnded;
        this.#record.hidden = this.#lengthLabel.hidden = !!ring;
        this.#length.disabled = this.#isRecording;
        this.#arm.textContent = ring ? 'Disarm' : 'Arm';
        this.#arm.disabled = hasEnded || this.#isRecording;
        this.#trigger.disabled = ring?.state !== 'armed';
        this.#ringFields.inert = !!ring;
        this.#fill.hidden = !ring;
        this.#change.text.textContent = (ring ? ring.region : this.#stage.box) ? 'On a change in the box' : 'On a change';
        if (ring) {
            [this.#before.value, this.#after.value, this.#change.input.checked] = [String(ring.before), String(ring.after), ring.change];
            this.#fill.value = ring.before ? ring.held / ring.before : 1;
            this.#fill.title = `${ring.held ? durationText(ring.held) : 'Nothing'} is held. ${ring.memory}`;
        }
    }

    get #isRecording() {
        return !this.#run?.ring && this.#run?.takes.at(-1)?.state === 'recording';
    }

    /** What a toggle means depends on the answer to the one before, which a slow link delays. @param {() => Promise<unknown>} toggle */
    #inTurn(toggle) {
        return () => this.#toggling = this.#toggling.then(() => toggle.call(this));
    }

    #togglePause() {
        return this.#send('pause', { paused: !this.#run?.isPaused });
    }

    /** A name that is refused stays in its field to be mended, and no take begins under another. */
    async #rename() {
        const isNamed = await this.#send('name', { name: this.#name.value });
        this.#name.ariaInvalid = String(!isNamed);
        if (isNamed) {
            forget(this.#name);
        }
        return isNamed;
    }

    async #isNamed() {
        return this.#name.value === this.#run?.takeName || this.#rename();
    }

    async #toggleRecording() {
        if (this.#isRecording) {
            await this.#send('stop');
        } else if (await this.#isNamed()) {
            await this.#send('record', { seconds: this.#length.valueAsNumber });
        }
    }

    async #toggleArming() {
        if (this.#run?.ring) {
            await this.#send('disarm');
        } else if (await this.#isNamed()) {
            const change = this.#change.input.checked;
            const [before, after] = [this.#before.valueAsNumber, this.#after.valueAsNumber];
            await this.#send('arm', { before, after, change, region: change ? this.#stage.box : null });
        }
    }
}
