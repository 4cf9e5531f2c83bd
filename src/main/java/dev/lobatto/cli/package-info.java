/** The command line: arguments, progress, messages and exit codes. */
package dev.lobatto.cli;
