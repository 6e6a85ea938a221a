import { button, delay, dialog, div, el } from '../dom.js';
import { messageOf, post, postForPictures } from '../server.js';
import { rounded } from '../words.js';
import { CameraControls } from './camera.js';
import { FilterControls } from './filter.js';
import { Meters } from './meters.js';
import { Recorder } from './recorder.js';
import { TakeList } from './takes.js';

/** @import { App, Key } from '../app.js' */
/** @import { Start } from '../review/types.js' */
/** @import { About, Run, Send, State } from './types.js' */

const POLL_MS = 200;

/** @param {App} app */
export async function create(app) {
    document.head.append(el('link', { rel: 'stylesheet', href: 'live/live.css' }));
    return new Live(app, await post('review/start'));
}

/** The panel for a live run. It shows what the server says, and sends commands. */
class Live {
    name = 'Live';

    #app;
    /** @type {Run | null} */
    #run = null;
    /** Counts the times that it was given the stage or lost it. */
    #turn = 0;
    /** Counts the commands' starts and ends, since a state that was asked for across one may be older than it. */
    #commands = 0;
    #sending = Promise.resolve(true);
    /** That of the picture on the stage; 0 for none. */
    #serial = 0;
    #isStale = false;
    #isQuitting = false;
    #lastNotice = 0;

    #filter;
    #camera;
    #recorder;
    #takes;
    #meters = new Meters();
    #heading = el('h1');
    #facts = el('span', { className: 'dim' });
    #badges = el('output', { className: 'badges', ariaLabel: 'State' });
    #said = el('p', { className: 'said dim name', role: 'log' });
    #refusal = el('p', { className: 'problem', role: 'alert' });
    #confirm = dialog('End the run?', el('p', {}, 'The recordings are completed, and VideoDenoise stops.'),
        div('buttons', button('Go on', 'Keep running', () => this.#confirm.close()), button('End', 'End the run', () => this.#quit(), 'primary')));

    /** @param {App} app @param {Start} start */
    constructor(app, start) {
        this.#app = app;
        this.#filter = new FilterControls(start, this.#send);
        this.#camera = new CameraControls(this.#send);
        this.#recorder = new Recorder(app.stage, this.#send);
        this.#takes = new TakeList(name => app.open('Review', name));
        app.stage.addEventListener('view', () => this.#isStale = true);
        this.title = div('', this.#heading, this.#badges, this.#facts);
        this.side = div('', this.#filter.element, this.#camera.element, this.#takes.element,
            el('section', { className: 'actions' }, div('buttons',
                button('Snapshot', 'Save this frame, cleaned and raw (S)', () => this.#send('snapshot')),
                button('End the run…', 'Complete the recordings, and stop', () => this.#confirm.showModal()))));
        this.footer = div('live', this.#refusal, this.#recorder.element, this.#meters.element, this.#said);
    }

    /** @returns {Key[]} */
    get keys() {
        return [...this.#recorder.keys, ...this.#filter.keys, ...this.#camera.keys,
            { keys: ['s'], help: 'Save a snapshot', run: () => this.#send('snapshot') }];
    }

    activate() {
        const turn = ++this.#turn;
        [this.#run, this.#serial] = [null, 0];
        this.#enable(false);
        this.#app.stage.cover(el('p', { className: 'dim' }, 'Waiting for the first frame…'));
        void this.#repeat(turn, async () => {
            const commands = this.#commands;
            /** @type {State} */
            const state = await post('live/state');
            if (turn === this.#turn && commands === this.#commands) {
                this.#update(state);
            }
            await delay(POLL_MS);
        });
        void this.#repeat(turn, () => this.#run ? this.#showNext(turn) : delay(POLL_MS / 10));
    }

    deactivate() {
        this.#turn++;
    }

    /** Commands go one at a time, in order. @type {Send} */
    #send = (command, details = {}) => this.#sending = this.#sending.then(async () => {
        const turn = this.#turn;
        this.#commands++;
        try {
            /** @type {State} */
            const state = await post('live/command', { command, ...details });
            if (turn === this.#turn) {
                this.#update(state);
            }
            this.#refusal.textContent = '';
            return true;
        } catch (error) {
            this.#refusal.textContent = this.#isQuitting ? '' : messageOf(error);
            return false;
        } finally {
            this.#commands++;
        }
    });

    /** Goes on after a lost connection too, since a tunnel may come back. @param {number} turn @param {() => Promise<unknown>} step */
    async #repeat(turn, step) {
        while (turn === this.#turn) {
            try {
                await step();
            } catch (error) {
                // A server that is closing can also answer with nothing.
                if (await post('live/state').then(() => true, () => false)) {
                    this.#app.notices.fail(error);
                } else if (turn === this.#turn) {
                    this.#showEnd();
                }
                await delay(5 * POLL_MS);
            }
        }
    }

    /** @param {number} turn */
    async #showNext(turn) {
        const { stage } = this.#app;
        const after = this.#isStale ? 0 : this.#serial;
        this.#isStale = false;
        /** @type {import('../picture.js').Pictures<About>} */
        const { about, raw, cleaned } = await postForPictures('live/frame', { after, ...stage.needs });
        if (turn === this.#turn && this.#run && (raw || cleaned)) {
            this.#serial = about.serial;
            stage.show({ raw, cleaned, label: about.label });
            this.#meters.setFrame(about);
        }

        // A hidden tab gets no animation frames, and so asks for no pictures.
        await new Promise(requestAnimationFrame);
    }

    /** @param {State} state */
    #update({ source, isOver, run }) {
        this.#heading.textContent = this.#heading.title = /^\d+$/.test(source) ? `Camera ${source}` : source === '-' ? 'Standard input' : source;
        document.title = `${this.#heading.textContent} – VideoDenoise`;
        if (!run) {
            return isOver && this.#showEnd(true);
        }
        if (!this.#run) {
            this.#app.stage.reset({ pixelAspect: run.pixelAspect });
            this.#app.stage.cover(el('p', { className: 'dim' }, 'Waiting for the first frame…'));
            this.#app.stage.setBox(run.ring?.region ?? null);
            this.#enable(true);
        }
        this.#run = run;
        this.#facts.textContent = [run.format, run.rate && `${Number(rounded(run.rate)).toLocaleString('en')} fps`].filter(Boolean).join(' · ');
        this.#showBadges(run);
        this.#showNotices(run);
        [this.#filter, this.#camera, this.#recorder, this.#takes, this.#meters].forEach(part => part.update(run));
    }

    /** @param {Run} run */
    #showBadges({ takes, ring, hasEnded, isPaused, isFilteringAgain }) {
        /** @type {[isShown: boolean, text: string, kind: string][]} */
        const badges = [
            [takes.at(-1)?.state === 'recording', 'Recording', 'recording'],
            [ring?.state === 'armed', 'Armed', 'armed'],
            [ring?.state === 'writing', 'Writing', ''],
            [hasEnded, 'End of the clip', ''],
            [isPaused && !hasEnded, 'Paused', ''],
            [isFilteringAgain, 'Filtering again', ''],
        ];
        this.#badges.replaceChildren(...badges.filter(([isShown]) => isShown).map(([, text, className]) => el('span', { className }, text)));
    }

    /** @param {Run} run */
    #showNotices({ notices }) {
        for (const { number, text, isWarning } of notices.filter(notice => notice.number > this.#lastNotice)) {
            this.#lastNotice = number;
            if (isWarning) {
                this.#app.notices.add('warning', text);
            } else {
                this.#said.textContent = this.#said.title = text;
            }
        }
    }

    #showEnd(isOver = this.#isQuitting) {
        [this.#run, this.#serial, this.#isQuitting] = [null, 0, isOver];
        this.#enable(false);
        this.#badges.replaceChildren();
        this.#app.stage.cover(
            el('h2', {}, isOver ? 'The run has ended' : 'No connection'),
            el('p', { role: 'alert' }, isOver
                ? 'The terminal lists its recordings. To review them, run: videodenoise view'
                : 'The run has ended, or the connection to it is lost. If it is still running, so is its recording.'));
    }

    /** @param {boolean} isOn */
    #enable(isOn) {
        this.side.inert = this.footer.inert = !isOn;
    }

    async #quit() {
        this.#confirm.close();
        this.#isQuitting = true;
        await this.#send('quit');
    }
}
