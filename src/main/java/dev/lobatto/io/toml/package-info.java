/** A TOML document as a tree of entries that remember where they were typed. */
package dev.lobatto.io.toml;
