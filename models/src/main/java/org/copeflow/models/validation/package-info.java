/**
 * The range check on forcing, {@link org.copeflow.models.validation.ValidRange}. Both the API and the basin models
 * use it, so it depends on neither and is not exported.
 */
package org.copeflow.models.validation;
