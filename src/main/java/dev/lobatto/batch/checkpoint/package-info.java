/** The files from which an execution is resumed. Their format is described in docs/checkpoints.md. */
package dev.lobatto.batch.checkpoint;
