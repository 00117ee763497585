import { AbstractEditorExtension, dataContext, type LocalGovernmentPerson } from 'fieldstone';

const MARRIED = 'M';

@dataContext('Local Government', 'Person')
export class SpouseName extends AbstractEditorExtension<LocalGovernmentPerson> {
  postInit(): void {
    const spouse = this.widget('spouse_name');
    this.widget('marital_status').onChange((status) => {
      spouse.setVisible(status === MARRIED);
      if (status !== MARRIED) spouse.clear();
    });
  }
}
