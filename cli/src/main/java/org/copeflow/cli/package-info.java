/**
 * The command line: one class a command, which parses its options, calls the pipeline and prints.
 * Start at {@link org.copeflow.cli.Copeflow} for the list, or at {@link org.copeflow.cli.RunCommand}.
 */
package org.copeflow.cli;
