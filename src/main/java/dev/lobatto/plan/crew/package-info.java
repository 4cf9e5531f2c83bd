/** The threads on which one plan shares out its work. Not exported. */
package dev.lobatto.plan.crew;
