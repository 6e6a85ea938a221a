// What RunJson.cs writes.

/** @typedef {{ value: number, least: number, most: number, isTime: boolean, isAutomatic: boolean }} Control */

/**
 * @typedef {Record<'inputFps' | 'outputFps' | 'latencyMs' | 'captureMs' | 'filterMs' | 'encodeMs' | 'dropped' | 'lost' | 'unrecorded', number>} Meter
 */

/**
 * @typedef {object} Ring
 * @property {'armed' | 'triggered' | 'writing'} state
 * @property {number} before
 * @property {number} after
 * @property {number} held The seconds that a trigger would now reach back.
 * @property {boolean} change
 * @property {import('../stage.js').Box | null} region
 * @property {string} memory
 */

/**
 * @typedef {object} Take
 * @property {number} number
 * @property {'recording' | 'writing' | 'finished'} state
 * @property {number} frames
 * @property {number} seconds
 * @property {number | null} length
 * @property {{ kind: 'raw' | 'cleaned', path: string, name: string | null }[]} files A file outside the served folder has no name.
 */

/**
 * @typedef {object} Run
 * @property {string} format
 * @property {number | null} rate
 * @property {number | null} pixelAspect
 * @property {boolean} isReplay
 * @property {boolean} isPaused
 * @property {boolean} hasEnded
 * @property {string} filter
 * @property {boolean} isFilteringAgain
 * @property {string | null} dark
 * @property {boolean} isTakingDark
 * @property {Control | null} exposure
 * @property {Control | null} gain
 * @property {Meter} meter
 * @property {Ring | null} ring
 * @property {string} takeName
 * @property {Take[]} takes
 * @property {{ number: number, text: string, isWarning: boolean }[]} notices
 */

/** @typedef {{ source: string, isOver: boolean, run: Run | null }} State */
/** @typedef {{ serial: number, index: number, label: string, noise: number | null }} About */

/** Sends a command, and gives whether it was carried out. @typedef {(command: string, details?: object) => Promise<boolean>} Send */

export {};
