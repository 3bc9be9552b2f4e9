import { useState } from 'react';
import { type ExportFormat, graphql } from '../api/graphql';
import { useConnection } from '../api/session';
import { Dialog } from '../ui/dialog';
import { Form, type Values } from '../ui/form';
import { Select } from '../ui/inputs';
import { LongList } from '../ui/long-list';
import { useWorkspace } from '../workspace/context';

const FORMATS: Record<ExportFormat, string> = {
  XLSX: 'Excel workbook',
  CSV: 'CSV table',
  MS_PROJECT: 'MS Project XML',
  ICALENDAR: 'iCalendar, for a diary',
  SVG: 'SVG chart',
  JSON: 'JSON plan, which loses nothing',
};

const Export = graphql(`
  query Export($projectId: ID!, $format: ExportFormat!) {
    exportProject(projectId: $projectId, format: $format) {
      fileName
      mediaType
      contentBase64
      notes
    }
  }
`);

export function ExportDialog() {
  const { projectId } = useWorkspace();
  const connection = useConnection();
  const [saved, setSaved] = useState<{ fileName: string; notes: string[] }>();
  const submit = async (values: Values) => {
    const { exportProject } = await connection.request(Export, {
      projectId,
      format: values.text('format') as ExportFormat,
    });
    const { fileName, mediaType, contentBase64, notes } = exportProject;
    const bytes = Uint8Array.from(atob(contentBase64), (letter) => letter.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: mediaType }));
    Object.assign(document.createElement('a'), { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    setSaved({ fileName, notes });
  };
  return (
    <Dialog title="Export">
      <Form action="Download" onSubmit={submit}>
        <Select label="Format" name="format" options={Object.entries(FORMATS)} />
        {saved && (
          <div role="status">
            <p>
              {saved.fileName} was downloaded.{saved.notes.length > 0 && ' The format could not hold everything:'}
            </p>
            <LongList items={saved.notes} first={6}>
              {(note) => note}
            </LongList>
          </div>
        )}
      </Form>
    </Dialog>
  );
}
