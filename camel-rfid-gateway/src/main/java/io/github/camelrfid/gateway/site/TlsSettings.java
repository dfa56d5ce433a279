package io.github.camelrfid.gateway.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.apache.camel.support.jsse.KeyManagersParameters;
import org.apache.camel.support.jsse.KeyStoreParameters;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.apache.camel.support.jsse.TrustManagersParameters;
import org.jspecify.annotations.Nullable;

/**
 * The PEM files for a TLS connection to a reader or an output.
 *
 * @param ca the certificates to trust, or null to trust the system's certificate authorities
 * @param certificate the gateway's own certificate chain, if the peer asks for one
 * @param key the unencrypted PKCS #8 key of that certificate
 */
public record TlsSettings(
        @Nullable Path ca,
        @Nullable Path certificate,
        @Nullable Path key) {
    /** Trusts the system's certificate authorities, and has no certificate of its own. */
    public static final TlsSettings SYSTEM = new TlsSettings(null, null, null);

    private static final Pattern PRIVATE_KEY =
            Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

    /** The key store exists only in memory, but its API needs a password. */
    private static final String STORE_PASSWORD = "in-memory";

    /**
     * Reads the PEM files, and returns Camel's TLS parameters with their certificates and key.
     *
     * @throws IllegalArgumentException if a file cannot be read, or does not hold the expected certificates or key
     */
    public SSLContextParameters toSslContextParameters() {
        SSLContextParameters parameters = new SSLContextParameters();
        try {
            if (ca != null) {
                KeyStore trusted = emptyStore();
                for (Certificate each : readCertificates(ca)) {
                    trusted.setCertificateEntry("ca-" + trusted.size(), each);
                }
                parameters.setTrustManagers(new TrustManagersParameters());
                parameters.getTrustManagers().setKeyStore(parametersOf(trusted));
            }
            if (certificate != null && key != null) {
                Certificate[] chain = readCertificates(certificate);
                KeyStore own = emptyStore();
                PrivateKey privateKey = readKey(key, chain[0].getPublicKey().getAlgorithm());
                own.setKeyEntry("gateway", privateKey, STORE_PASSWORD.toCharArray(), chain);
                parameters.setKeyManagers(new KeyManagersParameters());
                parameters.getKeyManagers().setKeyStore(parametersOf(own));
                parameters.getKeyManagers().setKeyPassword(STORE_PASSWORD);
            }
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException("The TLS files cannot be used: " + e.getMessage(), e);
        }
        return parameters;
    }

    /**
     * Reads the PEM files, and returns a plain {@link SSLContext} for clients that cannot use Camel's
     * {@link SSLContextParameters}.
     */
    public SSLContext toSslContext() throws GeneralSecurityException, IOException {
        SSLContextParameters parameters = toSslContextParameters();
        KeyManagersParameters own = parameters.getKeyManagers();
        TrustManagersParameters trusted = parameters.getTrustManagers();
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(
                own == null ? null : own.createKeyManagers(),
                trusted == null ? null : trusted.createTrustManagers(),
                null);
        return context;
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    private static KeyStoreParameters parametersOf(KeyStore store) {
        KeyStoreParameters parameters = new KeyStoreParameters();
        parameters.setKeyStore(store);
        return parameters;
    }

    private static Certificate[] readCertificates(Path file) {
        String problem = file + " holds no certificate. Name a PEM file with a BEGIN CERTIFICATE line";
        try {
            Certificate[] certificates = CertificateFactory.getInstance("X.509")
                    .generateCertificates(
                            new ByteArrayInputStream(TextFiles.read(file).getBytes(UTF_8)))
                    .toArray(Certificate[]::new);
            if (certificates.length == 0) {
                throw new IllegalArgumentException(problem);
            }
            return certificates;
        } catch (CertificateException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    private static PrivateKey readKey(Path file, String algorithm) {
        Matcher pem = PRIVATE_KEY.matcher(TextFiles.read(file));
        if (!pem.find()) {
            throw new IllegalArgumentException(file + " holds no unencrypted PKCS #8 key. Convert the key with"
                    + " 'openssl pkcs8 -topk8 -nocrypt -in OLD.pem -out NEW.pem'");
        }
        try {
            return KeyFactory.getInstance(algorithm)
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    file + " holds no valid " + algorithm + " key. Name the key that belongs to the certificate", e);
        }
    }
}
