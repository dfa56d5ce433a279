package io.github.camelrfid.gateway.site;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.gateway.http.HttpSettings;
import io.github.camelrfid.gateway.site.SiteFileValue.Mapping;
import io.github.camelrfid.gateway.site.SiteFileValue.Setting;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the gateway's configuration file (the site file). The readers' endpoint options are validated later, by the
 * component.
 */
public final class SiteFile {
    static final List<String> KEYS = List.of("dataDirectory", "http", "defaults", "readers", "outputs", "$schema");
    static final List<String> HTTP_KEYS = List.of("host", "port", "password", "token", "allowedHosts", "tls");

    private static final int DEFAULT_PORT = 8080;

    private SiteFile() {}

    /**
     * Reads a site file, with placeholders from this process's environment.
     *
     * @throws SiteFileException if the file cannot be read or has a mistake
     */
    public static SiteConfiguration read(Path file) {
        return read(file, System.getenv());
    }

    /** Reads a site file, with placeholders from the given environment. */
    public static SiteConfiguration read(Path file, Map<String, String> environment) {
        return parse(SiteSettingConverter.atLine(0, () -> TextFiles.read(file)), file, environment);
    }

    /**
     * Parses the text of a site file. {@code file} is not read. It is used to resolve relative paths, and in error
     * messages.
     */
    public static SiteConfiguration parse(String text, Path file, Map<String, String> environment) {
        SiteSettingConverter values =
                new SiteSettingConverter(file.toAbsolutePath().resolveSibling(""), environment, new SiteFileSecrets());
        try {
            return toSite(SiteFileValueParser.parse(text), file, values);
        } catch (SiteFileException e) {
            throw e.inFile(file.toString(), values.secrets());
        }
    }

    private static SiteConfiguration toSite(SiteFileValue root, Path file, SiteSettingConverter values) {
        if (!(root instanceof Mapping)) {
            throw new SiteFileException(
                    root.line(),
                    "A site file is a map with the keys readers and outputs. For Camel routes, use 'rfid run'");
        }
        Map<String, Setting> settings = SiteSettingConverter.mapping(new Setting("The site", root, root.line()), KEYS);
        Setting dataDirectory = settings.get("dataDirectory");
        Setting readers = settings.get("readers");
        ReadersSectionParser readerEntries = new ReadersSectionParser(values);
        SiteConfiguration site = new SiteConfiguration(
                file.toString(),
                dataDirectory == null ? values.path("data") : values.path(dataDirectory),
                toHttp(settings.get("http"), values),
                readerEntries.parseDefaults(settings.get("defaults")),
                readerEntries.parse(readers),
                new OutputsSectionParser(values).parse(settings.get("outputs")),
                values.secrets());
        if (site.readers().isEmpty()) {
            throw new SiteFileException(
                    readers == null ? root.line() : readers.line(),
                    "The site has no reader. Under readers, add a line such as 'dock: rfid:mm:tcp:192.168.1.20'");
        }
        if (dataDirectory != null && Files.isRegularFile(site.dataDirectory())) {
            throw new SiteFileException(dataDirectory.line(), site.dataDirectory() + " is a file. Name a directory");
        }
        // Refuse a question mark in the data directory. The directory becomes the path of each output's rfid-spool:
        // URI, and Camel cuts a path off at a question mark, even at a percent-encoded one.
        if (site.dataDirectory().toString().contains("?")) {
            throw new SiteFileException(
                    dataDirectory == null ? root.line() : dataDirectory.line(),
                    "The path " + site.dataDirectory() + " contains a question mark. Choose another dataDirectory");
        }
        ReadersSectionParser.checkPresenceGroup(site);
        return site;
    }

    private static HttpSettings toHttp(@Nullable Setting http, SiteSettingConverter values) {
        if (http == null) {
            return HttpSettings.onLoopback(DEFAULT_PORT);
        }
        Map<String, Setting> settings = SiteSettingConverter.mapping(http, HTTP_KEYS);
        return SiteSettingConverter.atLine(
                settings.getOrDefault("host", http).line(),
                () -> new HttpSettings(
                        requireNonNullElse(values.optionalText(settings.get("host")), "127.0.0.1"),
                        values.number(settings.get("port"), 0, 0xFFFF, DEFAULT_PORT),
                        values.secret(settings.get("password")),
                        values.secret(settings.get("token")),
                        toAllowedHosts(settings.get("allowedHosts"), values),
                        toHttpTls(settings.get("tls"), values)));
    }

    /**
     * Parses {@code http.allowedHosts}. An entry with a scheme, port, path or wildcard is refused, because it could
     * never equal the host name of a request.
     */
    private static List<String> toAllowedHosts(@Nullable Setting setting, SiteSettingConverter values) {
        List<String> hosts = values.list(setting);
        if (setting != null
                && !hosts.stream().allMatch(host -> host.matches("[\\w.-]+") || NetUtil.isValidIpV6Address(host))) {
            throw new SiteFileException(
                    setting.line(),
                    "allowedHosts lists host names, such as rfid.example.com. Remove any http://, port, path or wildcard");
        }
        return hosts;
    }

    private static HttpSettings.@Nullable Tls toHttpTls(@Nullable Setting setting, SiteSettingConverter values) {
        if (setting == null) {
            return null;
        }
        Map<String, Setting> files = SiteSettingConverter.mapping(setting, List.of("certificate", "key"));
        Setting certificate = files.get("certificate");
        Setting key = files.get("key");
        if (certificate == null || key == null) {
            throw new SiteFileException(setting.line(), "tls needs both certificate and key. Name two PEM files");
        }
        HttpSettings.Tls tls = new HttpSettings.Tls(values.path(certificate), values.path(key));
        try {
            tls.validate();
        } catch (IOException e) {
            throw new SiteFileException(setting.line(), String.valueOf(e.getMessage()));
        }
        return tls;
    }
}
