import { unpack } from './picture.js';

/** The server's refusal. Its message is for the user. */
export class ServerError extends Error {
    /** @param {string} message @param {number} status 0 where nothing answered. */
    constructor(message, status) {
        super(message);
        this.status = status;
    }
}

/** Whether a later request took this one's place, which is no failure. @param {unknown} error */
export function isSuperseded(error) {
    return error instanceof ServerError && error.status === 409;
}

/** @param {unknown} error */
export function messageOf(error) {
    return error instanceof Error ? error.message : String(error);
}

/** @template T @param {string} route @param {object} [body] @returns {Promise<T>} */
export async function post(route, body = {}) {
    return (await send(route, body)).json();
}

/**
 * For a route that answers with `PackedPicture.ToReply`.
 * @template T @param {string} route @param {object} [body]
 * @param {() => void} [answered] Is called when the server's work is done, and the pictures are on their way.
 * @returns {Promise<import('./picture.js').Pictures<T>>}
 */
export async function postForPictures(route, body = {}, answered = undefined) {
    return unpack(await (await send(route, body).finally(answered)).arrayBuffer());
}

/** @param {string} route @param {object} body */
async function send(route, body) {
    const response = await fetch(route, { method: 'POST', body: JSON.stringify(body) }).catch(() => {
        throw new ServerError('VideoDenoise has stopped, or the connection to it is lost. Start it again.', 0);
    });
    if (!response.ok) {
        const isJson = response.headers.get('Content-Type') === 'application/json';
        throw new ServerError(isJson ? (await response.json()).error : await response.text(), response.status);
    }
    return response;
}
