// What ReviewRoutes.cs takes and gives.

/** @typedef {{ name: string, series: number, axes: string, dataset: string, raw: string }} ClipName */

/**
 * @typedef {object} Clip
 * @property {number} frames
 * @property {boolean} hasColour
 * @property {string} format
 * @property {string | null} camera
 * @property {number | null} rate
 * @property {number | null} exposure In seconds.
 * @property {number | null} triggerFrame
 * @property {boolean} hasTriggerTime
 * @property {(string | null)[]} channels Their names.
 * @property {number} slices
 * @property {number} series
 * @property {number} degrees
 * @property {boolean} flipped
 * @property {number | null} pixelAspect
 * @property {import('../stage.js').ValueScale | null} valueScale
 */

/**
 * The values of denoise's options. An empty one is left out.
 * @typedef {Record<'filter' | 'preset' | 'strength' | 'dark' | 'flat' | 'mosaic' | 'interleave', string>} Cleaning
 */

/**
 * All that a result depends on.
 * @typedef {{ clip: ClipName, layer: number, cleaning: Cleaning, first: number, last: number }} Subject
 */

/**
 * @template T
 * @typedef {object} TaskStatus
 * @property {string} id
 * @property {'export' | 'means' | 'audit'} kind
 * @property {'running' | 'done' | 'cancelled' | 'failed'} state
 * @property {number | null} share
 * @property {string | null} error
 * @property {string[]} warnings
 * @property {T} [result]
 */

/**
 * @typedef {object} Start
 * @property {string} folder
 * @property {string | null} clip
 * @property {string[]} presets
 * @property {{ name: string, summary: string }[]} filters
 * @property {TaskStatus<never> | null} task One that was running when the page was loaded.
 */

export {};
