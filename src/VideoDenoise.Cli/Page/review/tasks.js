import { button, delay, el } from '../dom.js';
import { isSuperseded, post } from '../server.js';

/** @import { TaskStatus } from './types.js' */

const POLL_MS = 150;
const ACTIVITIES = { export: 'Exporting', means: 'Measuring the box', audit: 'Auditing' };

/** Follows the server's one long task, with its progress and a button to cancel it. */
export class Tasks {
    #notices;
    /** @type {TaskStatus<unknown> | null} */
    #running = null;
    #text = el('span');
    #bar = el('progress');
    element = el('div', { className: 'task', hidden: true }, this.#text, button('Cancel', 'Stop, and keep nothing', () => this.#cancel()), this.#bar);

    /** @param {import('../notices.js').Notices} notices */
    constructor(notices) {
        this.#notices = notices;
    }

    /** Gives null where it was cancelled or has failed, which the user has then been told. @template T @param {string} route @param {object} body @returns {Promise<T | null>} */
    run(route, body) {
        return this.follow(post(route, body));
    }

    /** @template T @param {TaskStatus<T> | Promise<TaskStatus<T>>} started @returns {Promise<T | null>} */
    async follow(started) {
        let id = '';
        try {
            let status = await started;
            id = status.id;
            while (status.state === 'running') {
                this.#show(status);
                await delay(POLL_MS);
                status = await post('review/task', { id });
            }
            status.warnings.forEach(warning => this.#notices.add('warning', warning));
            if (status.error) {
                this.#notices.add('error', status.error);
            } else if (status.state === 'cancelled' && status.kind === 'export') {
                this.#notices.add('warning', 'The export was cancelled, and nothing was kept.');
            }
            return status.result ?? null;
        } catch (error) {
            if (!isSuperseded(error)) {
                this.#notices.fail(error);
            }
            return null;
        } finally {
            if (this.#running?.id === id) {
                [this.#running, this.element.hidden] = [null, true];
            }
        }
    }

    /** For when its result would be out of date. An export runs on. */
    cancelMeasuring() {
        if (this.#running?.kind !== 'export') {
            this.#cancel();
        }
    }

    #cancel() {
        if (this.#running) {
            post('review/cancel', { id: this.#running.id }).catch(error => isSuperseded(error) || this.#notices.fail(error));
        }
    }

    /** @param {TaskStatus<unknown>} status */
    #show(status) {
        const { kind, share } = status;
        [this.#running, this.element.hidden] = [status, false];
        this.#text.textContent = share ? `${ACTIVITIES[kind]}, ${Math.floor(100 * share)}%` : `${ACTIVITIES[kind]}…`;
        if (share) {
            this.#bar.value = share;
        } else {
            this.#bar.removeAttribute('value');
        }
    }
}
