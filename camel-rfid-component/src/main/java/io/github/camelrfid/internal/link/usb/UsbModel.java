package io.github.camelrfid.internal.link.usb;

/** What a kind of reader shows on USB, as it leaves the factory. */
public record UsbModel(int vendorId, int productId, HidReportCodec reportCodec) {}
