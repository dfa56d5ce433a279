package io.github.camelrfid.internal.protocol.llrp.inventory;

/** The changes of the reader's inputs that start and stop the continuous inventory. */
public record InputTrigger(InputLevel start, InputLevel stop) {}
