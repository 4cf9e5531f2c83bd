/** The continuation job: a problem, or a user's own code, as equations whose branches are traced. Not exported. */
package dev.lobatto.branch;
