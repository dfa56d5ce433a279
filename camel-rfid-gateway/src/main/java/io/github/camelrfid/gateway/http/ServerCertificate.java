package io.github.camelrfid.gateway.http;

import io.github.camelrfid.internal.text.TextUtils;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import javax.net.ssl.X509KeyManager;

/**
 * Loads the HTTPS server's certificate and private key, and checks that they belong together. Without this check, the
 * server would start, but every TLS handshake would fail.
 */
final class ServerCertificate {
    private static final int MAX_FILE_BYTES = 1 << 20;

    private ServerCertificate() {}

    static PemKeyCertOptions load(Vertx vertx, HttpSettings.Tls tls) throws IOException {
        PemKeyCertOptions options =
                new PemKeyCertOptions().setCertValue(read(tls.certificate())).setKeyValue(read(tls.key()));
        boolean matching;
        try {
            KeyStore store = options.loadKeyStore(vertx);
            X509KeyManager keys =
                    (X509KeyManager) options.getKeyManagerFactory(vertx).getKeyManagers()[0];
            String alias = store.aliases().nextElement();
            matching = matches(
                    keys.getPrivateKey(alias), store.getCertificate(alias).getPublicKey());
        } catch (Exception e) {
            // The parser's message is left out, because it can quote the key file.
            throw new IOException("Cannot use the certificate " + tls.certificate() + " with the key " + tls.key()
                    + ". Both must be PEM files, and the key must be an RSA or EC key without a passphrase");
        }
        if (!matching) {
            throw new IOException("The key " + tls.key() + " does not belong to the certificate " + tls.certificate()
                    + ". If the file holds a chain, put the server's own certificate first");
        }
        return options;
    }

    private static Buffer read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_FILE_BYTES + 1);
        } catch (IOException e) {
            throw new IOException(
                    "Cannot read the TLS file " + file + ". Check that it exists, and that this user may read it", e);
        }
        if (bytes.length > MAX_FILE_BYTES) {
            throw new IOException("The TLS file " + file + " is larger than 1 MB. Check that it is a PEM file");
        }
        return Buffer.buffer(TextUtils.decode(bytes));
    }

    private static boolean matches(PrivateKey privateKey, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature =
                Signature.getInstance(publicKey.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(privateKey);
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        return signature.verify(signed);
    }
}
