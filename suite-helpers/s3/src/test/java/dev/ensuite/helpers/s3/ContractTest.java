package dev.ensuite.helpers.s3;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.IsolationContract;
import java.util.List;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Object;

class ContractTest extends IsolationContract {
  final S3 s3 = new S3().bucket("items");

  @Override
  protected Client connect(TestScope t) {
    S3Client client = Clients.of(s3.uri(t));
    return new Client() {
      @Override
      public void add(String item) {
        client.putObject(put -> put.bucket("items").key(item), RequestBody.fromString(item));
      }

      @Override
      public List<String> items() {
        return client.listObjectsV2(list -> list.bucket("items")).contents().stream()
            .map(S3Object::key)
            .toList();
      }
    };
  }
}
