/**
 * Measures speed and memory, as ratios within one run. The scripts in benchmarks/ start them.
 * Start at {@link org.copeflow.benchmarks.BasinBenchmark}; docs/performance.md has the results.
 */
package org.copeflow.benchmarks;
