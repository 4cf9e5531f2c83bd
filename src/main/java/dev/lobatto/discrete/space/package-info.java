/** A structure at one resolution: its axes, the layout of its vectors, and which code runs. */
package dev.lobatto.discrete.space;
