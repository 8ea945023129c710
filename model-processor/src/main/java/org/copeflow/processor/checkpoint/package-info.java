/**
 * Checkpoints of each member's state, for resuming or extending a run.
 * Start with {@link org.copeflow.processor.checkpoint.MemberCheckpoints}.
 */
package org.copeflow.processor.checkpoint;
