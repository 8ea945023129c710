/**
 * Works out the time and the averaging interval of each record. Start with {@link FileTimes} for one file, then
 * {@link RecordIntervals} for a series.
 */
package org.copeflow.producer.gridded.time;
