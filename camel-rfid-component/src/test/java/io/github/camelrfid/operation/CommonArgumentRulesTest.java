package io.github.camelrfid.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the rules for operation arguments that are the same in all protocols. */
class CommonArgumentRulesTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private SimulatedReader reader(String protocol) {
        return Simulator.reader(protocol, "default");
    }

    private OperationClient client(String protocol) {
        return OperationClient.allowingAll(fixture, "rfid:" + protocol + ":sim");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            soh  | write         | 'tagId':'%1$s','bank':'user','data':'CAFE','offset':null                | offset
            mm   | write         | 'tagId':'%1$s','bank':'user','data':'CAFE','offset':null                | offset
            rrhf | write         | 'tagId':'%2$s','data':'CAFEF00D','offset':null                          | offset
            rrhf | permalock     | 'tagId':'%2$s','offset':3,'count':null                                  | count
            rrhf | protectPages  | 'tagId':'%2$s','firstHighBlock':3,'highPage':null                       | highPage
            mm   | permalock     | 'tagId':'%1$s','areas':'user','state':null                              | state
            mm   | setPassword   | 'tagId':'%1$s','newAccessPassword':'01020304','newKillPassword':null    | newKillPassword
            soh  | resetConfig   | 'sections':null                                                         | sections
            soh  | readDatabase  | 'remove':true,'count':null                                              | count
            soh  | setConfig     | 'powerDbm':20,'network':{'port':null}                                   | network.port
            soh  | setConfig     | 'antennas':[{'antenna':1,'powerDbm':null}]                              | powerDbm
            llrp | write         | 'tagId':'%1$s','bank':'user','data':'CAFE','offset':null                | offset
            llrp | raw           | 'code':'0x0003','data':null                                             | data
            rrhf | raw           | 'code':'0x0003','data':null                                             | data
            """)
    void aNullTargetOrValueOfAChangeIsRejectedWithTheArgumentName(
            String protocol, String operation, String arguments, String name) {
        assertThatThrownBy(() -> client(protocol)
                        .call(
                                operation,
                                "{" + arguments + "}",
                                CamelRfidExtension.SGTIN,
                                CamelRfidExtension.ISO15693_UID))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining("'" + name + "' is null");
        assertThat(reader(protocol).changes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            soh  | 'tagId':'%1$s','bank':'user','accessPassword':null                | 2
            mm   | 'tagId':'%1$s','bank':'user','accessPassword':null                | 2
            rrhf | 'tagId':'%2$s','writePassword':null,'mifareKeySecret':null        | 1
            """)
    void nullCountsAsAbsentForPasswordsAndVerifyInReadsAndWhenTheUriSetsTheArgument(
            String protocol, String tag, int count) {
        OperationClient.allowingAll(fixture, "rfid:" + protocol + ":sim?arg.offset=0")
                .call(
                        "write",
                        "{" + tag + ",'data':'CAFEF00D','verify':null,'offset':null}",
                        CamelRfidExtension.SGTIN,
                        CamelRfidExtension.ISO15693_UID);

        assertThat(client(protocol)
                        .call(
                                "read",
                                "{" + tag + ",'offset':null,'count':" + count + "}",
                                CamelRfidExtension.SGTIN,
                                CamelRfidExtension.ISO15693_UID))
                .containsEntry("data", "CAFEF00D");
    }

    @ParameterizedTest
    @CsvSource(quoteCharacter = '"', textBlock = """
            soh, '34'
            soh, 34
            soh, '08'
            mm, '34'
            mm, 34
            rrhf, '1001'
            rrhf, '10 01'
            rrhf, 1001
            llrp, '0040'
            """)
    void aRawCodeOfOnlyDigitsIsRejectedAsAmbiguous(String protocol, String code) {
        assertThatThrownBy(() -> client(protocol).call("raw", "{'code':%s}", code))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContainingAll("'code'", "could be hex or decimal", "0x");
        assertThat(reader(protocol).changes()).isEmpty();
    }
}
