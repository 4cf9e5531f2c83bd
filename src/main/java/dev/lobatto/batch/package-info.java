/** Executing jobs: one member or many, over lanes and threads, at a size that is given or found. Not exported. */
package dev.lobatto.batch;
