package dev.teleopd.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrustedProxiesTest {
    private static final TrustedProxies PROXIES = new TrustedProxies(List.of(
            new IpSubnetFilterRule("10.0.0.0", 24, IpFilterRuleType.ACCEPT),
            new IpSubnetFilterRule("::1", 128, IpFilterRuleType.ACCEPT)));

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10.0.0.1|192.0.2.7|192.0.2.7",
                "::1|192.0.2.7|192.0.2.7",
                "10.0.1.1|192.0.2.7|10.0.1.1",
                "::2|192.0.2.7|::2",
                "10.0.0.1|198.51.100.1, 192.0.2.7|192.0.2.7",
                "10.0.0.1|10.0.0.5, 192.0.2.7, 10.0.0.2|192.0.2.7",
                "10.0.0.1|192.0.2.7:4711|192.0.2.7",
                "10.0.0.1|[2001:db8::1]:4711|2001:db8::1",
                "10.0.0.1|2001:db8::1|2001:db8::1",
                "10.0.0.1|192.0.2.7, unknown|10.0.0.1",
                "10.0.0.1|''|10.0.0.1"
            })
    void theClientIsTheLastHopThatIsNoProxyOfOurs(String peer, String forwardedFor, String client) {
        assertThat(PROXIES.unwrap(request(peer, "X-Forwarded-For", forwardedFor))
                        .peer())
                .isEqualTo(address(client));
    }

    @Test
    void onlyAProxyMayNameTheHostOrVouchForTls() {
        assertThat(PROXIES.unwrap(request("10.0.0.1", "X-Forwarded-Host", "robot.example:8443"))
                        .header("Host"))
                .isEqualTo("robot.example:8443");
        assertThat(PROXIES.unwrap(request("10.0.1.1", "X-Forwarded-Host", "robot.example"))
                        .header("Host"))
                .isEqualTo("inner:9443");
        assertThat(PROXIES.endedTls(request("10.0.0.1", "X-Forwarded-Proto", "https")))
                .isTrue();
        assertThat(PROXIES.endedTls(request("10.0.0.1", "X-Forwarded-Proto", "http, https")))
                .isFalse();
        assertThat(PROXIES.endedTls(request("10.0.1.1", "X-Forwarded-Proto", "https")))
                .isFalse();
    }

    private static Request request(String peer, String header, String value) {
        return new Request(
                HttpMethod.GET,
                "/",
                new DefaultHttpHeaders().set("Host", "inner:9443").set(header, value),
                "",
                address(peer));
    }

    private static InetAddress address(String text) {
        return NetUtil.createInetAddressFromIpAddressString(text);
    }
}
