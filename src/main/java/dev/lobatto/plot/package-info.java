/** Labelled pictures of results. */
package dev.lobatto.plot;
