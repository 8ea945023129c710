/**
 * The exception for bad user input, and helpers that word its messages.
 * Start with {@link org.copeflow.errors.InputException}.
 */
package org.copeflow.errors;
