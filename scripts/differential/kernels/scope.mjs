// What the generator knows at one point of a kernel.

/** @import { Dice } from './dice.mjs' */
/** @import { Type } from './types.mjs' */

/**
 * @typedef {object} Variable anything that has a name and a value
 * @property {string} text an expression for it; of memory that invocations share, for this one's own part
 * @property {Type} type
 * @property {number} phase
 * @property {string} [space] of a reference
 * @property {boolean} [writable]
 * @property {string} [pointer] a pointer to it, through which its parts can be reached too
 * @property {'var' | 'let'} [keyword] declares another of its name that can stand in for it
 * @property {string} [neighbor] an expression for another invocation's part
 * @property {string} [first] an expression for the part of the workgroup's first invocation
 *
 * @typedef {object} Callee
 * @property {string} name
 * @property {Variable[]} parameters at most one of which is a pointer
 * @property {Type | undefined} result
 * @property {boolean} isSealed it names no writable variable of the module, so a pointer to one is no alias
 *
 * @typedef {object} Scope
 * @property {Dice} dice
 * @property {Type[]} composites
 * @property {Variable[]} variables
 * @property {Callee[]} callees
 * @property {{ calls: number }} budget shared by a whole function, since drivers inline every call
 * @property {number} phase the latest that an expression may have
 * @property {number} depth how much further expressions may nest
 * @property {number} nesting how much further statements may nest
 * @property {{ expression: number, control: number, memory: number }} emphasis weights of kinds of statement
 * @property {string} [breakable] the label of what `break` would leave, if it may be used
 * @property {string} [continuable] likewise for `continue`
 * @property {(scope: Scope) => import('./tree.mjs').Node} [exit] makes a `return`, if one may be used
 * @property {boolean} isFoldable its inputs are constants to a driver, whose optimizer then does the arithmetic
 * @property {boolean} [isInLoop]
 * @property {boolean} [isUniform] every invocation of the workgroup gets here
 */

/**
 * A scope whose declarations the outer one does not see.
 * @param {Scope} scope
 * @param {Partial<Scope>} [changes]
 * @returns {Scope}
 */
export const inner = (scope, changes) => ({ ...scope, variables: [...scope.variables], ...changes });

/** @param {Variable} variable a reference */
export function pointerType({ space, type, writable }) {
  return `ptr<${space}, ${type.name}${space === 'storage' && writable ? ', read_write' : ''}>`;
}
