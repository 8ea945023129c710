/**
 * The idealised annual cycles that the published column and box models were run on, as field sources. Start with
 * {@link PaperYears}.
 */
package org.copeflow.producer.papers;
