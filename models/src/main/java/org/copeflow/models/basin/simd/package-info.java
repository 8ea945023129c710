/** What the kernels that use the Vector API have in common with each other, and with their scalar twins. */
package org.copeflow.models.basin.simd;
