import { AbstractEditorExtension, dataContext, type LocalGovernmentPerson } from 'fieldstone';

@dataContext('Local Government', 'Person')
export class IncomePrefix extends AbstractEditorExtension<LocalGovernmentPerson> {
  postInit(): void {
    this.widget('income').setPrefix('$');
  }
}
