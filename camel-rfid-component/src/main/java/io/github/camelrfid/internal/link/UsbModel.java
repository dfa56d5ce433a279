package io.github.camelrfid.internal.link;

/** What a kind of reader shows on USB, as it leaves the factory. */
public record UsbModel(int vendor, int product, ReportFormat format) {}
