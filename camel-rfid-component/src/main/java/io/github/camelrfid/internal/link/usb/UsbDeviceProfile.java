package io.github.camelrfid.internal.link.usb;

/** The factory-default USB ids of a protocol's readers, and the layout of their HID reports. */
public record UsbDeviceProfile(int vendorId, int productId, HidReportCodec reportCodec) {}
