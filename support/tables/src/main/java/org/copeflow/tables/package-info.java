/**
 * Tolerant reading of CSV and .xlsx tables, and writing of CSV.
 * Start with {@link org.copeflow.tables.Table}.
 */
package org.copeflow.tables;
